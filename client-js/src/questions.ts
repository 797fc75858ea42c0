// How each kind of query is asked, and how a cached answer to it serves another position.
import { signedDistance } from "./border.js";
import type { Entry } from "./cache.js";
import { contains, cos, distance, METERS_PER_DEGREE, positionOf, wrapped } from "./earth.js";
import { demand } from "./errors.js";
import type { Motion } from "./motion.js";
import type { Feature, Position, Query, QueryRange, QuerySelection } from "./types.js";
import type { Parameters, View, WireFeature } from "./wire.js";

/** A range's margin reaches this many fixes ahead, but no more than half its radius. */
const FIXES_AHEAD = 128;

/** What a request says of the place: a position, and for a range the radius that is fetched. */
export type Place = Position & { radius?: number };

export interface Question {
  layer: string;
  path: string;
  parameters: Parameters;
  /** Questions with the same key share their answers. */
  key: string;
  view: Omit<View, "layer_id">;
  /** For a nearest query, how many it asks for. */
  k?: number;
  /** Without a motion, no more than the position needs. */
  placeFor(position: Position, motion?: Motion): Place;
  holds(entry: Entry, position: Position): boolean;
  featuresAt(entry: Entry, position: Position): Feature[];
}

export function questionOf(query: Query): Question {
  switch (query.kind) {
    case "nearest": {
      const { k, maxDistance } = query;
      return {
        ...scoped("nearest", query, {
          k,
          max_distance: maxDistance === Infinity ? undefined : maxDistance,
        }),
        k: k ?? 1,
        featuresAt: (entry, position) => ranked(entry.features, position),
      };
    }
    case "zones":
      return scoped("zone", query);
    case "value":
      return scoped("value", { layer: query.layer, nested: query.nested });
    case "within":
      return range(query);
    default:
      demand(false, "a query's kind is nearest, zones, within or value");
  }
}

/** The zones around a block of the map, with their borders out to a distance. */
export const vicinityOf = (zones: QuerySelection & { layer: string }, radius: number) =>
  scoped("vicinity", zones, { kind: "zones", radius });

export const withoutBorder = ({ type, id, geometry, properties }: WireFeature): Feature => ({
  type,
  id,
  geometry,
  properties,
});

function scoped(
  route: string,
  { layer, where, select, nested }: QuerySelection & { layer: string },
  own: Parameters = {},
): Question {
  demand(typeof layer === "string" && /^[^.]/.test(layer), "a query needs the name of a layer");
  demand(
    select === undefined || (Array.isArray(select) && select.length),
    "select must be a list of one name or more",
  );
  const path = `layers/${encodeURIComponent(layer)}/${route}`;
  const view = { where: where || undefined, select: select?.join().split(",") };
  const parameters = {
    ...own,
    where: view.where,
    select: select?.join(),
    nested: nested || undefined,
  };
  return {
    layer,
    path,
    parameters,
    key: path + JSON.stringify(parameters),
    view,
    placeFor: ({ lon, lat }) => ({ lon, lat }),
    holds: ({ place, scope }, position) =>
      (place.lon === position.lon && place.lat === position.lat) || contains(scope, position),
    featuresAt: (entry) => entry.features.map(withoutBorder),
  };
}

/** Every range is fetched as a circle, and any circle that holds it can answer it. */
function range(query: QuerySelection & QueryRange & { layer: string }): Question {
  const sizes = "radius" in query ? [query.radius] : [query.width / 2, query.height / 2];
  demand(
    sizes.every((size) => size >= 0 && size < Infinity),
    "a range needs a radius, or a width and a height, in metres",
  );
  const [first = 0, halfHeight] = sizes;
  const radius = first + (halfHeight ?? 0);
  const keeps = (center: Position, position: Position) =>
    halfHeight === undefined
      ? distance(center, position) <= radius
      : Math.abs(position.lat - center.lat) * METERS_PER_DEGREE <= halfHeight &&
        Math.abs(wrapped(position.lon - center.lon)) * METERS_PER_DEGREE * cos(center.lat) <= first;
  return {
    ...scoped("within", query),
    placeFor({ lon, lat }, motion) {
      const margin = Math.min(FIXES_AHEAD * (motion?.step ?? 0), radius / 2);
      // A margin that the very next fix outruns is of no use.
      const wide = motion &&
        margin > motion.step && { ...motion.ahead(margin / 3), radius: radius + (2 * margin) / 3 };
      return wide && distance(wide, { lon, lat }) + radius <= wide.radius
        ? wide
        : { lon, lat, radius };
    },
    holds: ({ place }, position) => distance(place, position) + radius <= (place.radius ?? 0),
    featuresAt: ({ features }, position) =>
      ranked(
        features.filter(
          ({ geometry }) => geometry && keeps(position, positionOf(geometry.coordinates)),
        ),
        position,
      ),
  };
}

function ranked(features: WireFeature[], position: Position): Feature[] {
  const metersTo = ({ border, geometry, distance_meters = 0 }: WireFeature) =>
    border
      ? Math.max(0, signedDistance(border, position))
      : geometry
        ? distance(position, positionOf(geometry.coordinates))
        : distance_meters;
  return features
    .map((feature) => ({ ...withoutBorder(feature), distance_meters: metersTo(feature) }))
    .sort((a, b) => a.distance_meters - b.distance_meters || (a.id < b.id ? -1 : 1));
}
