// Distances to the borders of zones, whose edges are straight in longitude and latitude.
import { cos, distance, METERS_PER_DEGREE, positionOf } from "./earth.js";
import type { Point, Position } from "./types.js";

/** As `Border` in geometry.proto. */
export interface Border {
  paths: Point[][];
  radius_meters?: number;
  anchor?: Point;
  anchor_inside?: boolean;
  depth_meters: number;
}

/** Along a piece of an edge that is this short, the distance has one minimum. */
const PIECE_DEGREES = 2;
const TOLERANCE_METERS = 1e-4;

/** Negative inside the zone. */
export function signedDistance(border: Border, position: Position): number {
  const meters = distanceToPaths(border.paths, position);
  if (!border.anchor) {
    return meters - (border.radius_meters ?? 0);
  }
  const isInside = border.anchor_inside !== isParted(border.paths, border.anchor, position);
  return meters <= TOLERANCE_METERS ? 0 : isInside ? -meters : meters;
}

export function distanceToPaths(paths: Point[][], position: Position): number {
  const measure = (point: Point): [Point, number] => [point, distance(position, positionOf(point))];
  const measured = paths.map((path) => path.map(measure));
  let least = measured.flat().reduce((best, [, meters]) => Math.min(best, meters), Infinity);

  const search = ([a, toA]: [Point, number], [b, toB]: [Point, number]) => {
    const along = (share: number) =>
      measure([a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
    const scale = a[1] * b[1] < 0 ? 1 : Math.max(cos(a[1]), cos(b[1]));
    const length = METERS_PER_DEGREE * Math.hypot(scale * (b[0] - a[0]), b[1] - a[1]);
    if ((toA + toB - length) / 2 >= least) {
      return;
    }
    if (Math.hypot(b[0] - a[0], b[1] - a[1]) > PIECE_DEGREES) {
      search([a, toA], along(0.5));
      search(along(0.5), [b, toB]);
      return;
    }
    for (let low = 0, high = 1; (high - low) * length > TOLERANCE_METERS; ) {
      const third = (high - low) / 3;
      const [, first] = along(low + third);
      const [, second] = along(high - third);
      [low, high] = first < second ? [low, high - third] : [low + third, high];
      least = Math.min(least, first, second);
    }
  };
  for (const path of measured) {
    path.forEach((corner, i) => {
      search(path[i - 1] ?? corner, corner);
    });
  }
  return least;
}

/** Whether an odd number of edges lie between the anchor and the position. */
function isParted(paths: Point[][], anchor: Point, { lon, lat }: Position): boolean {
  const isLeft = (from: Point, to: Point, point: Point) =>
    (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0]);
  const here: Point = [lon, lat];
  let parted = false;
  for (const path of paths) {
    path.forEach((b, i) => {
      const a = path[i - 1] ?? b;
      if (
        isLeft(anchor, here, a) !== isLeft(anchor, here, b) &&
        isLeft(a, b, anchor) !== isLeft(a, b, here)
      ) {
        parted = !parted;
      }
    });
  }
  return parted;
}
