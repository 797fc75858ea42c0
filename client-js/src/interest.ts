// The few boxes, for each view, in which the client wants to hear of changes.
import type { Entry } from "./cache.js";
import { boxOf, cos, covers, METERS_PER_DEGREE, meet, sidesOf, union } from "./earth.js";
import type { Motion } from "./motion.js";
import type { Box } from "./types.js";
import type { InterestPart, View } from "./wire.js";

const BOXES_PER_PART = 4;
const MAX_PARTS = 16;
const MAX_VIEW_CHARS = 200;
/** A URL may have about 4,000 characters. */
const MAX_ENCODED_CHARS = 2_500;
const MILLIS_AHEAD = 240_000;
const MAX_METERS_AHEAD = 30_000;

const keyOf = ({ layer_id, where, select }: View) => JSON.stringify([layer_id, where, select]);

/** A reach is rounded outward, and may lie just past the edge of the map. */
const sidesOnMap = ([west, south, east, north]: Box) =>
  sidesOf([Math.max(-180, west), Math.max(-90, south), Math.min(180, east), Math.min(90, north)]);

/** Whether every change that could alter the entry is reported under this interest. */
export function isCovered({ view, reach }: Entry, interest: InterestPart[]): boolean {
  const boxes = interest
    .filter(
      (part) => keyOf(part) === keyOf(view) || keyOf(part) === keyOf({ layer_id: view.layer_id }),
    )
    .flatMap((part) => part.boxes);
  return sidesOnMap(reach).every((side) => boxes.some((box) => covers(box, side)));
}

/**
 * Covers the watched entries urgently, and then the others, as far as there is room. With a motion,
 * it also takes in where the client is heading, so that it lasts a while.
 */
export function interestIn(watched: Entry[], others: Entry[], motion?: Motion): InterestPart[] {
  const parts = [
    ...partsOf(watched, motion).map((part) => ({ ...part, urgent: true as const })),
    ...partsOf(others, motion),
  ].slice(0, MAX_PARTS);
  while (encodeURIComponent(JSON.stringify(parts)).length > MAX_ENCODED_CHARS) {
    parts.pop();
  }
  return parts;
}

function partsOf(entries: Entry[], motion?: Motion): InterestPart[] {
  const parts = new Map<string, InterestPart>();
  for (const entry of entries) {
    const view =
      keyOf(entry.view).length > MAX_VIEW_CHARS ? { layer_id: entry.view.layer_id } : entry.view;
    const part = parts.get(keyOf(view)) ?? { ...view, boxes: [] };
    parts.set(keyOf(view), part);
    for (const side of sidesOnMap(entry.reach)) {
      include(
        part.boxes,
        rounded(motion?.step && meet(side, boxOf(motion.position)) ? widened(side, motion) : side),
      );
    }
  }
  return [...parts.values()];
}

/** Past the limit, the box is merged with the one that grows least by it. */
function include(boxes: Box[], box: Box) {
  const area = ([west, south, east, north]: Box) => (east - west) * (north - south);
  const growths = boxes.map((other) => area(union(other, box)) - area(other));
  const best = growths.indexOf(Math.min(...growths));
  const closest = boxes[best];
  if (closest && (boxes.length === BOXES_PER_PART || (growths[best] ?? 0) <= area(box))) {
    boxes[best] = union(closest, box);
  } else {
    boxes.push(box);
  }
}

function widened(reach: Box, motion: Motion): Box {
  const size = (reach[3] - reach[1]) * METERS_PER_DEGREE;
  const ahead = Math.min(
    MAX_METERS_AHEAD,
    Math.max(size, (MILLIS_AHEAD * motion.step) / Math.max(1, motion.gap)),
  );
  const { lon, lat } = motion.ahead(ahead / 3);
  const north = (Math.min(MAX_METERS_AHEAD, size) + (2 * ahead) / 3) / METERS_PER_DEGREE;
  const east = north / Math.max(0.01, cos(lat));
  return Math.abs(lon - motion.position.lon) > 180
    ? reach
    : union(reach, [lon - east, lat - north, lon + east, lat + north]);
}

/** Outward, to three decimals, which keeps the URL short. */
function rounded([west, south, east, north]: Box): Box {
  const up = (degrees: number, limit: number) =>
    Math.min(limit, Math.ceil(degrees * 1e3 + 1e-6) / 1e3);
  return [-up(-west, 180), -up(-south, 90), up(east, 180), up(north, 90)];
}
