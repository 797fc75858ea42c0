import type { Version } from "./cache.js";
import type { Context } from "./context.js";
import { contains, distance } from "./earth.js";
import { enter, textOf } from "./epochs.js";
import { errorOf, type ScopecastError } from "./errors.js";
import { interestIn, isCovered } from "./interest.js";
import { Alarm, Attempt, pauseAfter } from "./time.js";
import type { Geometry, Position } from "./types.js";
import type { InterestPart, Report, Welcome } from "./wire.js";

const CLOCK_SYNC_MILLIS = 600_000;
/** The two clocks may drift apart by this share. */
const DRIFT = 1 / 2_000;
/** What a bound leaves for a report to be made and to arrive. */
const SLACK_MILLIS = 1_000;
const HANDOFF_MARGIN_METERS = 100;

interface Stream {
  attempt: Attempt;
  interest: InterestPart[];
  /** False if there were more views than an interest can name. */
  coveredAll: boolean;
  bound: number;
  from: Position;
  openedAt: number;
  slept: number;
  /** Set only if leaving it calls for a handoff. */
  cell?: Geometry;
}

/** Keeps a stream of reports open while one is wanted, for what the cache depends on. */
export class Subscription {
  #stream: Stream | undefined;
  #failures = 0;
  #retryAt = -Infinity;
  #bound = Infinity;
  readonly #retry = new Alarm(() => this.keep(this.#bound));

  constructor(
    private readonly context: Context,
    private readonly onRefusal: (failure: ScopecastError) => void,
  ) {}

  /** `bound` is the staleness that reports must keep up; infinity if none are wanted. */
  keep(bound: number) {
    const { cache, clock, motion, closed } = this.context;
    this.#bound = bound;
    const isWanted = bound < Infinity && motion.fix && cache.version && !closed.aborted;
    if (this.#stream && (!isWanted || this.#isOutgrown(this.#stream))) {
      this.drop();
    }
    const wait = this.#retryAt - clock.now();
    this.#retry.set(isWanted && !this.#stream && wait > 0 ? wait : Infinity);
    if (isWanted && !this.#stream && wait <= 0) {
      this.#open();
    }
  }

  /** For when the network may have changed. The next `keep` connects at once. */
  drop() {
    this.#stream?.attempt.abort();
    this.#stream = undefined;
    this.#retryAt = -Infinity;
  }

  #isOutgrown({ interest, coveredAll, bound, from, openedAt, slept, cell }: Stream): boolean {
    const { clock, motion } = this.context;
    return (
      bound !== this.#bound ||
      clock.slept !== slept ||
      clock.now() - openedAt > CLOCK_SYNC_MILLIS ||
      (coveredAll && !this.#coversAll(interest)) ||
      (!!cell &&
        !contains(cell, motion.position) &&
        distance(from, motion.position) > HANDOFF_MARGIN_METERS)
    );
  }

  /** Of the entries that are not watched, only the newest counts. Any other that is not covered costs one check. */
  #coversAll(interest: InterestPart[]): boolean {
    const { cache } = this.context;
    const urgent = interest.filter((part) => part.urgent);
    return (
      [...cache.pinned.values()].every((entry) => isCovered(entry, urgent)) &&
      (!cache.newest || isCovered(cache.newest, interest))
    );
  }

  async #open() {
    const { cache, clock, http, motion, stats, timeout, closed } = this.context;
    const since = cache.version as Version;
    const bound = this.#bound;
    const others = cache.entries().filter((entry) => !entry.outdated || entry === cache.newest);
    const interest = interestIn([...cache.pinned.values()], others, motion);
    const stream: Stream = {
      attempt: new Attempt(closed),
      interest,
      coveredAll: this.#coversAll(interest),
      bound,
      from: motion.position,
      openedAt: clock.now(),
      slept: clock.slept,
    };
    this.#stream = stream;
    stats.subscriptions++;

    let welcome: Welcome | undefined;
    let from = since.revision;
    const onEvent = (name: string, data: unknown) => {
      const report = data as Report;
      if (name === "welcome") {
        welcome = data as Welcome;
        stream.cell = welcome.handoffs_optional ? undefined : welcome.cell;
        enter(cache, welcome, since);
      }
      if (!welcome || cache.version?.epoch !== welcome.epoch) {
        throw new Error("the server's store has been restarted");
      }
      if (name === "welcome" || name === "report") {
        this.#failures = name === "report" ? 0 : this.#failures;
        cache.advance({ ...report, from, interest });
        from = report.revision;
        if (report.vouched_at_millis !== null) {
          const passed = report.vouched_at_millis - welcome.clock_millis;
          cache.vouch(stream.openedAt + passed - Math.abs(passed) * DRIFT);
        }
        this.context.onNews();
      }
      return welcome.quiet_interval_millis + 2 * welcome.report_interval_millis + SLACK_MILLIS;
    };
    const quiet = bound - SLACK_MILLIS - Math.min(10_000, Math.max(0, bound - 5_000) / 10);
    const parameters = {
      ...stream.from,
      since: textOf(since),
      interest: JSON.stringify(interest),
      quiet_interval_millis: Math.round(Math.max(1, Math.min(CLOCK_SYNC_MILLIS, quiet))),
    };
    const failure = await http
      .listen("reports", parameters, timeout / 2, stream.attempt.signal, onEvent)
      .catch(errorOf);
    stream.attempt.release();
    if (this.#stream === stream) {
      this.#stream = undefined;
      this.#retryAt = clock.now() + pauseAfter(++this.#failures);
      if (!failure.isTransient && !closed.aborted) {
        this.onRefusal(failure);
      }
      this.keep(this.#bound);
    }
  }
}
