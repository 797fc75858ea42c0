import type { ScopecastError } from "./errors.js";
/** Degrees in WGS 84. */
export interface Position {
    lon: number;
    lat: number;
}
/** A position from a receiver. Geofences use its accuracy in metres, and its time. */
export interface Fix extends Position {
    accuracy?: number;
    time?: Date | number;
}
/** What `navigator.geolocation` gives. */
export interface GeolocationFix {
    coords: {
        longitude: number;
        latitude: number;
        accuracy?: number | null;
    };
    timestamp?: number;
}
export type Point = [lon: number, lat: number];
/** If west is above east, it crosses the antimeridian. */
export type Box = [west: number, south: number, east: number, north: number];
export type Geometry = {
    type: "Point";
    coordinates: Point;
} | {
    type: "Polygon";
    coordinates: Point[][];
} | {
    type: "MultiPolygon";
    coordinates: Point[][][];
};
/** A GeoJSON feature. Its geometry and properties belong to the cache, and are frozen. */
export interface Feature {
    type: "Feature";
    id: string;
    /** Null for a zone or a cell value. */
    geometry: {
        type: "Point";
        coordinates: Point;
    } | null;
    properties: Readonly<Record<string, unknown>>;
    /** From the answer's position. Only nearest and range answers have it. */
    distance_meters?: number;
}
/**
 * How old an answer may be. A number is a bound in milliseconds. A "strict" answer includes every
 * write that was acknowledged before the call, and an "offline" one may be of any age.
 */
export type Freshness = "strict" | "offline" | number;
export interface QuerySelection {
    /** A filter, such as `bikes>0`. */
    where?: string;
    /** The properties to fetch; all by default. */
    select?: readonly string[];
    /** Gives lists and objects as they were sent, and not as their JSON text. */
    nested?: boolean;
}
export interface NearestOptions extends QuerySelection {
    k?: number;
    /** In metres. */
    maxDistance?: number;
}
/** A circle or a box around the client, in metres. */
export type QueryRange = {
    radius: number;
} | {
    width: number;
    height: number;
};
export type Query = {
    layer: string;
} & (({
    kind: "nearest";
} & NearestOptions) | ({
    kind: "zones";
} & QuerySelection) | ({
    kind: "within";
} & QuerySelection & QueryRange) | {
    kind: "value";
    nested?: boolean;
});
export interface CallOptions {
    freshness?: Freshness;
    signal?: AbortSignal;
}
export interface AskOptions extends CallOptions {
    /** Asks for another position than the client's. */
    at?: Position;
}
export interface Answer {
    /** Closest first, or for zones in the order of their ids. */
    features: Feature[];
    /** Whether it was given without asking a server. */
    fromCache: boolean;
    /** Where the client was when it asked. */
    position: Position;
    /** Where the same features are the answer. For a range, that is the position alone. */
    scope: Geometry;
    revision: number;
    /** It includes every write that was acknowledged this many milliseconds ago. */
    age: number;
}
export interface WatchOptions extends CallOptions {
    /** The last answer has not been confirmed within the bound and a second. The watch keeps trying. */
    onStale?(): void;
    onFresh?(): void;
    /** The watch has ended, for want of its layer or of a valid token. By default this is logged. */
    onError?(error: ScopecastError): void;
}
export interface Watch {
    close(): void;
}
export interface GeofenceOptions extends WatchOptions, QuerySelection {
    /** A zone is entered this many metres inside its border, and left as far outside. */
    margin?: number;
    /** Milliseconds in a zone before a dwell event; by default there is none. */
    dwell?: number;
}
export interface GeofenceEvent {
    kind: "enter" | "dwell" | "exit";
    /** As it was last seen, if it has been deleted. */
    zone: Feature;
    time: Date;
    position: Position;
    /** A crossing lies between two fixes, so its time and position are estimates. */
    cause: "fix" | "crossing" | "edit" | "timer";
}
export interface GeofenceWatch extends Watch {
    /** Metres that the client can move from its last judged fix without an event; zero if unknown. */
    safeRadius(): number;
}
/** News of edits, for a page that shows them. */
export interface Change {
    revision: number;
    /** The places that changed, within what the cache depends on. */
    places: {
        layer: string;
        boxes: Box[];
    }[];
    /** The scopes of the cached answers that can no longer be used without a check. */
    outdated: Geometry[];
}
export interface Options {
    /** A function is called before the first request, and again whenever its token is refused. */
    token?: string | (() => string | undefined | Promise<string | undefined>);
    /** For calls that name none. The default is 5000. */
    freshness?: Freshness;
    /** How many milliseconds a call keeps trying. The default is 10000. */
    timeout?: number;
    /** About how much memory the cache may take. The default is 4 MiB. */
    cacheBytes?: number;
    /** Keeps the cache in IndexedDB under this name. Give each user of a device another. */
    persist?: string;
    /** Hears each warning once. By default they are logged. */
    onWarning?(message: string): void;
    onChange?(change: Change): void;
    fetch?: typeof fetch;
}
/** Totals since the client was made. */
export interface Stats {
    hits: number;
    misses: number;
    requests: number;
    checks: number;
    subscriptions: number;
    /** URLs and bodies as counted, with an allowance for each exchange's headers. */
    bytes: number;
    /** The same, if each answer had been fetched without its scope. */
    pollingBytes: number;
}
