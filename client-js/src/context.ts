import type { Cache } from "./cache.js";
import { demand } from "./errors.js";
import type { Http } from "./http.js";
import type { Motion } from "./motion.js";
import type { Clock } from "./time.js";
import type { Freshness, Stats } from "./types.js";

export const USUAL_BOUND_MILLIS = 5_000;

/** What the parts of one client share. */
export interface Context {
  cache: Cache;
  clock: Clock;
  http: Http;
  motion: Motion;
  stats: Stats;
  timeout: number;
  /** Aborted when the client is closed. */
  closed: AbortSignal;
  /** Settles once a stored cache has been read. */
  ready: Promise<void>;
  warn(message: string): void;
  /** The cache has been changed or vouched for. */
  onNews(): void;
}

/** In milliseconds: zero if strict, and infinite if offline. */
export function boundOf(freshness: Freshness): number {
  const bound = freshness === "strict" ? 0 : freshness === "offline" ? Infinity : freshness;
  demand(
    typeof bound === "number" && bound >= 0,
    'freshness is "strict", "offline", or a bound in milliseconds',
  );
  return bound;
}

/** How fresh an online client keeps the answers that are asked for with a bound. */
export const upkeepOf = (bound: number) => (bound === Infinity ? USUAL_BOUND_MILLIS : bound);
