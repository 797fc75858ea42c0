/** @typedef {{lon: number, lat: number}} Position */

const { sin, cos, asin, sqrt, min, PI } = Math;
const EARTH_RADIUS_METERS = 6_371_008.8;
const radians = (degrees) => (degrees * PI) / 180;

/** Great-circle metres. @type {(a: Position, b: Position) => number} */
export function distance(a, b) {
  const north = sin(radians(b.lat - a.lat) / 2) ** 2;
  const east = sin(radians(b.lon - a.lon) / 2) ** 2 * cos(radians(a.lat)) * cos(radians(b.lat));
  return 2 * EARTH_RADIUS_METERS * asin(min(1, sqrt(north + east)));
}

/** An unknown kind of `Scope` holds nothing. @type {(scope: object, at: Position) => boolean} */
export function scopeHolds({ everywhere, spot, polygon }, at) {
  if (spot) return spot.lon === at.lon && spot.lat === at.lat;
  return polygon ? polygonHolds(polygon, at) : Boolean(everywhere);
}

/** Tests a `ScopePolygon`. @type {(polygon: object, at: Position) => boolean} */
export function polygonHolds({ gnomonicOrigin, gridExponent, rings }, at) {
  const point = gnomonicOrigin ? project(gnomonicOrigin, at) : [at.lon, at.lat];
  if (!point) return false;
  const [u, v] = point.map((coordinate) => coordinate / 2 ** gridExponent);
  return rings.filter((ring) => ringHolds(ring, u, v)).length % 2 === 1;
}

function project(origin, at) {
  const [lat0, lat, east] = [origin.lat, at.lat, at.lon - origin.lon].map(radians);
  const h = sin(lat0) * sin(lat) + cos(lat0) * cos(lat) * cos(east);
  const v = cos(lat0) * sin(lat) - sin(lat0) * cos(lat) * cos(east);
  return h > 0 ? [(cos(lat) * sin(east)) / h, v / h] : null;
}

function ringHolds({ deltas }, u, v) {
  const corners = [];
  for (let i = 0; i < deltas.length; i += 2) {
    const [lastU, lastV] = corners.at(-1) ?? [0, 0];
    corners.push([lastU + Number(deltas[i]), lastV + Number(deltas[i + 1])]);
  }
  const edgesToTheRight = corners.filter(([u1, v1], i) => {
    const [u0, v0] = corners.at(i - 1);
    return v0 > v !== v1 > v && u < u0 + ((v - v0) * (u1 - u0)) / (v1 - v0);
  });
  return edgesToTheRight.length % 2 === 1;
}

/** Whether a tile meets a `Box`. @type {(tile: bigint, box: object) => boolean} */
export function tileMeets(tile, box) {
  const { west, south, width } = tileBounds(tile);
  const sides = [west <= box.east, west + width >= box.west];
  const sharesLongitudes = box.west > box.east ? sides.some(Boolean) : sides.every(Boolean);
  return sharesLongitudes && south <= box.north && south + width / 2 >= box.south;
}

function tileBounds(tile) {
  if (tile <= 1n) return { west: -180, south: -90, width: 360 };
  const { west, south, width } = tileBounds(tile >> 2n);
  return {
    west: tile & 1n ? west + width / 2 : west,
    south: tile & 2n ? south + width / 4 : south,
    width: width / 2,
  };
}
