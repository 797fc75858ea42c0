/** @import {Box, Geometry, Position} from "./api.js" */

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

/** @type {(box: Box) => Position} */
export const centerOf = ([west, south, east, north]) => [(west + east) / 2, (south + north) / 2];

/** @type {(position: Position) => {lon: number, lat: number}} */
export const lonLatOf = ([lon, lat]) => ({ lon, lat });
