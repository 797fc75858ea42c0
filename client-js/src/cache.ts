import { distance, METERS_PER_DEGREE, meet, positionOf, ringsOf, sidesOf } from "./earth.js";
import { isCovered } from "./interest.js";
import type { Place, Question } from "./questions.js";
import type { Box, Change, Geometry, Position } from "./types.js";
import type { InterestPart, Invalidation, View, WireFeature } from "./wire.js";

const MAX_STEPS_KEPT = 32;
/** A scope's edges are drawn straight on the map, and so stray a little from great circles. */
const BULGE = 1.005;

/** One answer. It is plain data, so that it can be stored. */
export interface Entry {
  key: string;
  layer: string;
  place: Place;
  features: WireFeature[];
  scope: Geometry;
  /** Only a change within this box can alter it. */
  reach: Box;
  view: View;
  digest: string | undefined;
  /** Whether it has all the k nearest that were asked for, so that only a closer site can join them. */
  isFull: boolean;
  bytes: number;
  pollBytes: number;
  /** It may have changed, and is kept only to be named in a check. */
  outdated: boolean;
}

export interface Version {
  epoch: string;
  revision: number;
}

/** What has changed after the revision `from`, within an interest. */
interface Step extends Invalidation {
  from: number;
  interest: InterestPart[];
}

/** Answers, all of which are true at one version unless they are outdated. */
export class Cache {
  version: Version | undefined;
  /** A time at which there was no later revision. */
  vouchedAt = -Infinity;
  /** False while that time rests on the wall clock, after a restart. */
  isConfirmed = true;
  /** The entry that came last. */
  newest: Entry | undefined;
  /** The entries that watches are showing. They count even if they do not fit. */
  readonly pinned = new Map<object, Entry>();

  /** The least recently used comes first. */
  readonly #entries = new Set<Entry>();
  #steps: Step[] = [];
  #bytes = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly onChange: (change: Change) => void,
  ) {}

  /** The most recently used comes first. */
  entries(): Entry[] {
    return [...new Set([...this.#entries, ...this.pinned.values()])].reverse();
  }

  isFresh(since: number): boolean {
    return since === -Infinity || (this.isConfirmed && this.vouchedAt >= since);
  }

  /** An entry for the position; an outdated one only if there is no other. */
  find(question: Question, position: Position): Entry | undefined {
    let outdated: Entry | undefined;
    for (const entry of this.entries()) {
      if (entry.key === question.key && question.holds(entry, position)) {
        if (!entry.outdated) {
          return entry;
        }
        outdated ??= entry;
      }
    }
    return outdated;
  }

  use(entry: Entry) {
    if (this.#entries.delete(entry)) {
      this.#entries.add(entry);
    }
  }

  /** Takes an entry that is true at a revision, which the cache may have passed while it was on its way. */
  put(entry: Entry, revision: number) {
    const missed = this.#steps.filter((step) => step.revision > revision);
    entry.outdated =
      revision < (this.version?.revision ?? 0) &&
      ((missed[0]?.from ?? Infinity) > revision || missed.some((step) => alters(step, entry)));
    this.remove(entry);
    if (entry.digest && entry.bytes <= this.maxBytes) {
      this.#entries.add(entry);
      this.#bytes += entry.bytes;
      this.newest = entry;
    }
    for (const outdatedOnly of [true, false]) {
      for (const old of this.#entries) {
        if (this.#bytes > this.maxBytes && old !== entry && (old.outdated || !outdatedOnly)) {
          this.remove(old);
        }
      }
    }
  }

  remove(entry: Entry) {
    this.#bytes -= this.#entries.delete(entry) ? entry.bytes : 0;
  }

  advance(step: Step) {
    const { version } = this;
    if (version && step.revision > version.revision) {
      const known = {
        ...step,
        reset: step.reset || step.from > version.revision,
        from: version.revision,
      };
      this.version = { epoch: version.epoch, revision: step.revision };
      this.#steps = [...this.#steps.slice(1 - MAX_STEPS_KEPT), known];
      this.#outdate(known);
    }
  }

  vouch(time: number) {
    this.vouchedAt = this.isConfirmed ? Math.max(this.vouchedAt, time) : time;
    this.isConfirmed = true;
  }

  /** Begins another history, in which no entry is known to be true. */
  restart(version: Version) {
    const wasEmpty = !this.version;
    this.version = version;
    this.vouchedAt = -Infinity;
    this.#steps = [];
    if (!wasEmpty) {
      this.#outdate({
        from: 0,
        revision: version.revision,
        reset: true,
        changes: [],
        interest: [],
      });
    }
  }

  #outdate(step: Step) {
    const entries = this.entries();
    const hit = entries.filter((entry) => !entry.outdated && alters(step, entry));
    for (const entry of hit) {
      entry.outdated = true;
    }
    const places = step.changes.flatMap(({ layer_id, boxes }) => {
      const layer = entries.find(({ view }) => view.layer_id === layer_id)?.layer;
      return layer ? [{ layer, boxes }] : [];
    });
    this.onChange({ revision: step.revision, places, outdated: hit.map((entry) => entry.scope) });
  }
}

function alters({ reset, changes, interest }: Step, entry: Entry): boolean {
  const sides = sidesOf(entry.reach);
  return (
    reset ||
    !isCovered(entry, interest) ||
    changes.some(
      ({ layer_id, boxes }) =>
        layer_id === entry.view.layer_id &&
        boxes
          .flatMap(sidesOf)
          .some((box) => sides.some((side) => meet(side, box)) && !isTooFar(box, entry)),
    )
  );
}

/** A site takes part of a convex scope only if it is closer to one of its corners than a site of the answer is. */
function isTooFar([west, south, east, north]: Box, { isFull, features, scope }: Entry): boolean {
  const center = { lon: (west + east) / 2, lat: (south + north) / 2 };
  const halfSize = ((east - west + north - south) / 2) * METERS_PER_DEGREE;
  const sites = features.flatMap(({ geometry, border }) =>
    geometry && !border ? [positionOf(geometry.coordinates)] : [],
  );
  const corners = scope.type === "Polygon" ? ringsOf(scope).flat().map(positionOf) : [];
  return (
    isFull &&
    sites.length === features.length &&
    corners.length > 0 &&
    corners.every((corner) =>
      sites.every((site) => distance(corner, center) - halfSize > BULGE * distance(corner, site)),
    )
  );
}

/** An application that changed an answer must not change the next. */
export function frozen<T>(value: T): T {
  if (typeof value === "object" && value) {
    Object.values(Object.freeze(value)).forEach(frozen);
  }
  return value;
}
