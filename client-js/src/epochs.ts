// A store begins a new epoch whenever it is restarted. Only a welcome can carry a cache into it.
import type { Cache, Version } from "./cache.js";
import type { Context } from "./context.js";
import { interestIn } from "./interest.js";
import { Attempt } from "./time.js";
import type { Position } from "./types.js";
import type { Welcome } from "./wire.js";

export const textOf = ({ epoch, revision }: Version) => `${epoch}-${revision}`;

/** The cache carries over if the welcome continues from where it stands. */
export function enter(cache: Cache, { epoch, revision, reset }: Welcome, since: Version) {
  if (cache.version?.epoch === epoch) {
    return;
  }
  if (!reset && cache.version && textOf(cache.version) === textOf(since)) {
    cache.version = { epoch, revision: since.revision };
  } else {
    cache.restart({ epoch, revision });
  }
}

/** Subscribes just long enough for a welcome. */
export async function carryOver(
  { cache, http, stats, timeout }: Context,
  since: Version,
  position: Position,
  signal: AbortSignal,
) {
  const attempt = new Attempt(signal);
  const interest = interestIn(
    [],
    cache.entries().filter((entry) => !entry.outdated),
  );
  const { lon, lat } = position;
  let isWelcomed = false;
  stats.subscriptions++;
  try {
    await http.listen(
      "reports",
      { lon, lat, since: textOf(since), interest: JSON.stringify(interest) },
      timeout / 4,
      attempt.signal,
      (_, data) => {
        enter(cache, data as Welcome, since);
        cache.advance({ ...(data as Welcome), from: since.revision, interest });
        isWelcomed = true;
        attempt.abort();
        return Infinity;
      },
    );
  } catch (error) {
    if (!isWelcomed) {
      throw error;
    }
  } finally {
    attempt.release();
  }
}
