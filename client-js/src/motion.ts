import { distance, toward } from "./earth.js";
import { demand, ScopecastError } from "./errors.js";
import type { Fix, GeolocationFix, Position } from "./types.js";

export type TimedFix = Position & { accuracy: number; time: number | undefined; arrivedAt: number };

export function checked({ lon, lat }: Position): Position {
  demand(
    Number.isFinite(lon) && Number.isFinite(lat) && Math.abs(lon) <= 180 && Math.abs(lat) <= 90,
    "a position needs lon from -180 to 180, and lat from -90 to 90, as numbers",
  );
  return { lon, lat };
}

/** Where the client is, and how it came there. */
export class Motion {
  fix: TimedFix | undefined;
  fixes = 0;
  /** The metres and the milliseconds between the last two fixes. */
  step = 0;
  gap = Infinity;
  #before: Position | undefined;

  moveTo(given: Fix | GeolocationFix, now: number) {
    const { accuracy, time, ...place } =
      "coords" in given
        ? {
            lon: given.coords.longitude,
            lat: given.coords.latitude,
            accuracy: given.coords.accuracy,
            time: given.timestamp,
          }
        : { lon: given.lon, lat: given.lat, accuracy: given.accuracy, time: given.time };
    const position = checked(place);
    demand(
      (accuracy ?? 0) >= 0 && Number.isFinite(Number(time ?? 0)),
      "a fix's accuracy is in metres, and its time a Date or milliseconds",
    );
    this.#before = this.fix;
    this.step = this.fix ? distance(this.fix, position) : 0;
    this.gap = now - (this.fix?.arrivedAt ?? -Infinity);
    this.fix = {
      ...position,
      accuracy: accuracy ?? 0,
      time: time === undefined ? undefined : Number(time),
      arrivedAt: now,
    };
    this.fixes++;
  }

  get position(): Position {
    if (!this.fix) {
      throw new ScopecastError(
        "FAILED_PRECONDITION",
        "the client has no position; call moveTo first",
      );
    }
    return { lon: this.fix.lon, lat: this.fix.lat };
  }

  /** Where it will be after that many metres, if it keeps its heading. */
  ahead(meters: number): Position {
    return this.#before && this.step
      ? toward(this.#before, this.position, this.step + meters)
      : this.position;
  }
}
