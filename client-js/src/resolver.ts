import { type Entry, frozen } from "./cache.js";
import type { Context } from "./context.js";
import { carryOver, textOf } from "./epochs.js";
import { errorOf, ScopecastError } from "./errors.js";
import { EXCHANGE_BYTES } from "./http.js";
import { interestIn, isCovered } from "./interest.js";
import { type Place, type Question, withoutBorder } from "./questions.js";
import { Attempt, pauseAfter } from "./time.js";
import type { Position } from "./types.js";
import type { Reply, Whole } from "./wire.js";

const MAX_WAITING_CALLS = 1_024;
/** A data server vouches this often, so a check that is sent this much later is strict. */
const HEARTBEAT_MILLIS = 110;
/** Parsed JSON takes about this many times the size of its text. */
const HEAP_PER_CHAR = 3;

export interface Call {
  question: Question;
  position: Position;
  /** The cache must have been vouched for since then. */
  since: number;
  /** Whether to do without the scope. */
  isThrifty?: boolean;
}

/** An entry that was true at a revision, and what it took to get it. */
export interface Found {
  entry: Entry;
  asked: boolean;
  fetched: boolean;
  spentBytes: number;
}

/** Takes a call to its answer: from the cache, by a check, or by a query. */
export class Resolver {
  /** The exchanges under way, for which an equal call waits in place of sending its own. */
  readonly #underWay = new Map<string, Promise<unknown>>();
  #waiting = 0;

  constructor(private readonly context: Context) {}

  /**
   * `take` runs while the entry is still true at the cache's version. After an `await`, a report
   * might have come in between.
   */
  async resolve<T>(call: Call, signal: AbortSignal, take: (found: Found) => T): Promise<T> {
    const { cache, timeout } = this.context;
    const found = { asked: false, fetched: false, spentBytes: 0 };
    const attempt = new Attempt(signal);
    let failure: ScopecastError | undefined;
    attempt.limit(
      timeout,
      () =>
        new ScopecastError(
          "DEADLINE_EXCEEDED",
          `no fresh answer came within ${timeout} ms${failure ? `: ${failure.message}` : ""}`,
        ),
    );
    try {
      if (++this.#waiting > MAX_WAITING_CALLS) {
        throw new ScopecastError(
          "RESOURCE_EXHAUSTED",
          `${MAX_WAITING_CALLS} calls are waiting`,
          true,
        );
      }
      await attempt.race(this.context.ready);
      let fresh: { entry: Entry; revision: number } | undefined;
      for (let failures = 0, margin = true; ; ) {
        // An answer that the cache could not keep serves only while the cache stands where it did.
        const own =
          fresh?.revision === cache.version?.revision && !fresh?.entry.outdated
            ? fresh?.entry
            : undefined;
        const entry = own ?? cache.find(call.question, call.position);
        if (entry && !entry.outdated && cache.isFresh(call.since)) {
          cache.use(entry);
          return take({ ...found, entry });
        }
        if (fresh) {
          fresh = undefined;
          await attempt.pause(HEARTBEAT_MILLIS);
          continue;
        }
        try {
          found.asked = true;
          // Each of the first attempts may meet a connection that has died silently.
          fresh = await this.#once(call, attempt, () =>
            this.#exchange(
              call,
              entry,
              margin,
              failures < 2 ? timeout / 4 : timeout,
              attempt.signal,
              found,
            ),
          );
        } catch (error) {
          attempt.signal.throwIfAborted();
          failure = errorOf(error);
          if (failure.code === "RESOURCE_EXHAUSTED" && margin && !failure.isTransient) {
            margin = false;
            if (entry) {
              entry.outdated = true;
              cache.remove(entry);
            }
          } else if (
            failure.code === "ABORTED" ||
            (failure.isTransient && call.since > -Infinity)
          ) {
            await attempt.pause(pauseAfter(++failures));
          } else {
            throw failure;
          }
        }
      }
    } finally {
      this.#waiting--;
      attempt.release();
    }
  }

  /** Gives nothing if it has only waited for an equal call. */
  async #once<T>(
    { question, position }: Call,
    attempt: Attempt,
    exchange: () => Promise<T>,
  ): Promise<T | undefined> {
    const key = `${question.key}${position.lon},${position.lat}`;
    const twin = this.#underWay.get(key);
    if (twin) {
      await attempt.race(twin);
      return undefined;
    }
    const own = exchange().finally(() => this.#underWay.delete(key));
    // Its failure is for its own call to handle.
    this.#underWay.set(key, Promise.allSettled([own]));
    return own;
  }

  async #exchange(
    call: Call,
    known: Entry | undefined,
    margin: boolean,
    patience: number,
    signal: AbortSignal,
    found: Omit<Found, "entry">,
  ) {
    const { cache, clock, http, motion, stats } = this.context;
    const { question, position } = call;
    const { version } = cache;
    // A cached range may have grown too large to check, while this one is not.
    const held = known?.digest && margin ? known : undefined;
    const interest = interestIn(
      [],
      cache.entries().filter((entry) => !entry.outdated),
    );
    const wanted = question.placeFor(position, margin && !call.isThrifty ? motion : undefined);
    // A range is checked as it was fetched.
    const place = held?.place.radius === undefined ? wanted : held.place;
    const sentAt = clock.now();
    stats[held ? "checks" : "requests"]++;
    const [reply, bytes] = await http
      .get<Reply>(
        question.path,
        {
          ...question.parameters,
          ...place,
          since: version && textOf(version),
          interest: version && JSON.stringify(interest),
          digest: held?.digest,
          layer_id:
            held && !held.outdated && isCovered(held, interest) ? held.view.layer_id : undefined,
          scope: call.isThrifty ? false : undefined,
        },
        patience,
        signal,
      )
      .catch(async (error) => {
        if (error?.code === "ABORTED" && version && cache.version?.epoch === version.epoch) {
          await carryOver(this.context, cache.version, position, signal);
          this.context.onNews();
        }
        throw error;
      });
    found.spentBytes += bytes;
    const { epoch, revision } = reply;
    if (!cache.version && !version) {
      cache.restart({ epoch, revision });
    }
    if (cache.version?.epoch !== epoch) {
      throw new ScopecastError("ABORTED", "the server's store has been restarted");
    }
    cache.advance({
      from: version?.revision ?? Infinity,
      revision,
      reset: false,
      changes: [],
      ...reply.catch_up,
      interest,
    });
    cache.vouch(sentAt - reply.age_millis);
    const entry = reply.unchanged ? (held as Entry) : this.#entryOf(reply, question, place);
    if (held && entry !== held) {
      held.outdated = true;
      cache.remove(held);
    }
    found.fetched ||= entry !== held;
    cache.put(entry, revision);
    this.context.onNews();
    return { entry, revision: cache.version.revision };
  }

  #entryOf(reply: Whole, { key, layer, view, k }: Question, place: Place): Entry {
    reply.warnings?.forEach(this.context.warn);
    return {
      key,
      layer,
      place,
      features: frozen(reply.features),
      scope: frozen(reply.scope ?? { type: "Point", coordinates: [place.lon, place.lat] }),
      reach: reply.reach ?? [-180, -90, 180, 90],
      view: { layer_id: reply.layer_id, ...view },
      digest: reply.digest,
      isFull: reply.features.length === k,
      bytes: HEAP_PER_CHAR * JSON.stringify(reply).length,
      pollBytes: EXCHANGE_BYTES + JSON.stringify(reply.features.map(withoutBorder)).length,
      outdated: false,
    };
  }
}
