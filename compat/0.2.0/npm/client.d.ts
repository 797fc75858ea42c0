import type { Answer, AskOptions, Fix, GeofenceEvent, GeofenceOptions, GeofenceWatch, GeolocationFix, Geometry, NearestOptions, Options, Query, QueryRange, QuerySelection, Stats, Watch, WatchOptions } from "./types.js";
/** One moving client. It sends nothing while the application neither asks nor watches. */
export declare class Scopecast {
    #private;
    /** `url` is that of the server's HTTP port, such as `http://localhost:8080`. */
    constructor(url: string | URL, options?: Options);
    /** Call it as often as you like. It takes a position from `navigator.geolocation` too. */
    moveTo(fix: Fix | GeolocationFix): void;
    /** The nearest points or zones. */
    nearest(layer: string, options?: NearestOptions & AskOptions): Promise<Answer>;
    /** The zones that contain the client. */
    zones(layer: string, options?: QuerySelection & AskOptions): Promise<Answer>;
    /** The points in a circle or a box around the client. */
    within(layer: string, options: QueryRange & QuerySelection & AskOptions): Promise<Answer>;
    /** The value of the cell that the client is in. */
    value(layer: string, options?: AskOptions & {
        nested?: boolean;
    }): Promise<Answer>;
    /** Answers for the position at which the client is now. It keeps trying until the timeout. */
    ask(query: Query, options?: AskOptions): Promise<Answer>;
    /** Calls the listener with the first answer, and then whenever a move or an edit changes it. */
    watch(query: Query, listener: (answer: Answer) => void, options?: WatchOptions): Watch;
    /** Tells when the client enters a zone of the layer, has stayed in it, and leaves it. */
    geofence(layer: string, listener: (event: GeofenceEvent) => void, options?: GeofenceOptions): GeofenceWatch;
    /** Where the cache can answer a query, for a page that shows it. A range has no such scopes. */
    scopes(query: Query): Geometry[];
    get stats(): Stats;
    /** Ends the watches, fails the calls that are under way, and saves the cache. */
    close(): void;
}
