// What a client needs to know of shapes: whether it is in one, and whether a change comes near.
/** @import {Answer, Box, Geometry, Position} from "./api.js" */

const EARTH_RADIUS_METERS = 6371008.8;
const RADIANS = Math.PI / 180;

/** Takes in the neighbours that bound a scope, so that it can grow when one is deleted. */
const CIRCLE_PADDING = 1.005;

/** @type {(geometry: Geometry) => Position[][]} Its rings, or the paths of a line. */
export function ringsOf(geometry) {
  if (geometry.type === "Point") {
    return [[geometry.coordinates]];
  }
  if (geometry.type === "LineString") {
    return [geometry.coordinates];
  }
  return geometry.type === "MultiPolygon" ? geometry.coordinates.flat() : geometry.coordinates;
}

/** @type {(geometry: Geometry, position: Position) => boolean} */
export function contains(geometry, [x, y]) {
  if (geometry.type === "Point") {
    return geometry.coordinates[0] === x && geometry.coordinates[1] === y;
  }
  let inside = false;
  for (const ring of ringsOf(geometry)) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      if (y0 > y !== y1 > y && x - x0 < ((x1 - x0) * (y - y0)) / (y1 - y0)) {
        inside = !inside;
      }
    }
  }
  return inside;
}

/** @type {(a: Position, b: Position) => number} */
export function metersBetween(a, b) {
  const [east, north] = [0, 1].map((axis) => Math.sin(((a[axis] - b[axis]) * RADIANS) / 2) ** 2);
  const haversine = north + Math.cos(a[1] * RADIANS) * Math.cos(b[1] * RADIANS) * east;
  return 2 * EARTH_RADIUS_METERS * Math.asin(Math.sqrt(Math.min(1, haversine)));
}

/** @type {(box: Box) => Position} */
export const centerOf = ([west, south, east, north]) => [(west + east) / 2, (south + north) / 2];

/** @type {(box: Box, lon: number) => boolean} */
const spans = ([west, , east], lon) =>
  west > east ? lon >= west || lon <= east : lon >= west && lon <= east;

/** @type {(answer: Answer, changed: Box) => boolean} */
export function mayAlter(answer, changed) {
  const { reach, scope } = answer;
  if (
    changed[1] > reach[3] ||
    reach[1] > changed[3] ||
    !(spans(reach, changed[0]) || spans(changed, reach[0]))
  ) {
    return false;
  }
  const site = answer.features[0]?.geometry;
  if (site?.type !== "Point" || reach[2] - reach[0] === 360) {
    return true;
  }
  // A site takes part of a convex scope only if it is closer to one of its corners.
  const halfSize =
    ((changed[2] - changed[0] + changed[3] - changed[1]) / 2) * RADIANS * EARTH_RADIUS_METERS;
  return ringsOf(scope)
    .flat()
    .some(
      (corner) =>
        metersBetween(corner, centerOf(changed)) - halfSize <=
        CIRCLE_PADDING * metersBetween(corner, site.coordinates),
    );
}
