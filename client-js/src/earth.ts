// Distances and boxes, on the sphere that the server uses.
import type { Box, Geometry, Point, Position } from "./types.js";

const RADIUS_METERS = 6_371_008.8;
const RADIANS = Math.PI / 180;
export const METERS_PER_DEGREE = RADIUS_METERS * RADIANS;

const sin = (degrees: number) => Math.sin(degrees * RADIANS);
export const cos = (degrees: number) => Math.cos(degrees * RADIANS);
export const wrapped = (lon: number) => lon - 360 * Math.round(lon / 360);
export const positionOf = ([lon, lat]: Point): Position => ({ lon, lat });

export function distance(a: Position, b: Position): number {
  const haversine =
    sin((b.lat - a.lat) / 2) ** 2 + cos(a.lat) * cos(b.lat) * sin((b.lon - a.lon) / 2) ** 2;
  return 2 * RADIUS_METERS * Math.asin(Math.sqrt(Math.min(1, haversine)));
}

/** The position that many metres along the great circle toward another, or beyond it. */
export function toward(from: Position, to: Position, meters: number): Position {
  const turn = to.lon - from.lon;
  const heading = Math.atan2(
    sin(turn) * cos(to.lat),
    cos(from.lat) * sin(to.lat) - sin(from.lat) * cos(to.lat) * cos(turn),
  );
  const arc = meters / METERS_PER_DEGREE;
  const north = sin(from.lat) * cos(arc) + cos(from.lat) * sin(arc) * Math.cos(heading);
  const east = Math.atan2(
    Math.sin(heading) * sin(arc) * cos(from.lat),
    cos(arc) - sin(from.lat) * north,
  );
  return {
    lon: wrapped(from.lon + east / RADIANS),
    lat: Math.asin(Math.max(-1, Math.min(1, north))) / RADIANS,
  };
}

/** A box, or its two sides of the antimeridian. */
export function sidesOf([west, south, east, north]: Box): Box[] {
  return west <= east
    ? [[west, south, east, north]]
    : [
        [west, south, 180, north],
        [-180, south, east, north],
      ];
}

// These three take boxes that do not cross the antimeridian. Boxes that only touch meet.
export const meet = (a: Box, b: Box) =>
  a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

export const covers = (a: Box, b: Box) =>
  a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3];

export const union = (a: Box, b: Box): Box => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

export const boxOf = ({ lon, lat }: Position): Box => [lon, lat, lon, lat];

export function ringsOf(scope: Geometry): Point[][] {
  return scope.type === "Point"
    ? []
    : scope.type === "Polygon"
      ? scope.coordinates
      : scope.coordinates.flat();
}

export function contains(scope: Geometry, { lon, lat }: Position): boolean {
  let inside = false;
  for (const ring of ringsOf(scope)) {
    let [x0, y0] = ring.at(-1) ?? [0, 0];
    for (const [x1, y1] of ring) {
      if (y0 > lat !== y1 > lat && lon < x0 + ((lat - y0) / (y1 - y0)) * (x1 - x0)) {
        inside = !inside;
      }
      [x0, y0] = [x1, y1];
    }
  }
  return inside;
}
