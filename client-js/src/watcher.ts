import { type Context, upkeepOf } from "./context.js";
import { errorOf, type ScopecastError, tell } from "./errors.js";
import type { Question } from "./questions.js";
import type { Found, Resolver } from "./resolver.js";
import { Alarm, Attempt, pauseAfter } from "./time.js";
import type { Position, WatchOptions } from "./types.js";

/** A watch is called stale this long after its bound. */
const GRACE_MILLIS = 1_000;
/** Reports can keep up no tighter bound than this. */
const TIGHTEST_BOUND_MILLIS = 1_500;

/** What watched queries and geofences share: one task at a time, retries, and word of staleness. */
export abstract class Watcher {
  readonly life: Attempt;
  protected readonly alarm = new Alarm(() => this.wake());
  readonly #staleness = new Alarm(() => this.onNews());
  readonly #startedAt: number;
  /** When the refresh that is under way began. What it will find is not known yet. */
  #runningSince = Infinity;
  #isWanted = false;
  #failures = 0;
  #isStale = false;
  #confirmedAt = -Infinity;

  constructor(
    protected readonly context: Context,
    private readonly resolver: Resolver,
    private readonly question: Question,
    readonly bound: number,
    private readonly options: WatchOptions,
  ) {
    this.#startedAt = context.clock.now();
    this.life = new Attempt(options.signal);
    this.life.signal.addEventListener("abort", () => {
      this.life.release();
      this.alarm.cancel();
      this.#staleness.cancel();
      context.cache.pinned.delete(this);
    });
  }

  /** Brings the listener up to date. If it throws, it is called again. */
  protected abstract refresh(): Promise<void>;

  onMove() {
    this.wake();
  }

  onNews() {
    const { cache, clock } = this.context;
    const entry = cache.pinned.get(this);
    if (this.life.signal.aborted) {
      return;
    }
    if (entry?.outdated && !this.#failures) {
      this.wake();
    } else if (entry && !entry.outdated && cache.isConfirmed && !this.#failures) {
      this.#confirmedAt = Math.min(cache.vouchedAt, this.#runningSince);
    }
    const left =
      Math.max(this.#confirmedAt, this.#startedAt) +
      Math.max(upkeepOf(this.bound), TIGHTEST_BOUND_MILLIS) +
      GRACE_MILLIS -
      clock.now();
    this.#staleness.set(left > 0 ? left : Infinity);
    if (this.#isStale !== left <= 0) {
      this.#isStale = !this.#isStale;
      tell(this.#isStale ? this.options.onStale : this.options.onFresh);
    }
  }

  fail(failure: ScopecastError) {
    if (!this.life.signal.aborted) {
      this.life.abort(failure);
      tell(this.options.onError ?? ((error) => console.error("A watch has ended", error)), failure);
    }
  }

  /** `askedAt` is the time from which the bound counts. */
  protected resolve<T>(position: Position, askedAt: number, take: (found: Found) => T): Promise<T> {
    const since = askedAt - (this.bound && Math.max(this.bound, TIGHTEST_BOUND_MILLIS));
    return this.resolver.resolve(
      { question: this.question, position, since },
      this.life.signal,
      take,
    );
  }

  /** Keeps an entry true, and hears at once of changes to it. */
  protected pin({ entry }: Found) {
    this.life.signal.throwIfAborted();
    this.context.cache.pinned.set(this, entry);
  }

  protected async wake() {
    this.#isWanted = true;
    if (this.#runningSince < Infinity || !this.context.motion.fix) {
      return;
    }

    while (this.#isWanted && !this.life.signal.aborted) {
      this.#isWanted = false;
      this.#runningSince = this.context.clock.now();
      try {
        await this.refresh();
        this.#failures = 0;
        this.context.onNews();
      } catch (error) {
        const failure = errorOf(error);
        if (!failure.isTransient) {
          this.fail(failure);
        } else if (!this.life.signal.aborted) {
          this.alarm.set(pauseAfter(++this.#failures));
        }
      }
    }
    this.#runningSince = Infinity;
  }
}
