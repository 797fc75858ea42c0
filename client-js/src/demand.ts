// The same rules as the Java library's Demand and Savings, with the sizes of HTTP.

// A streak gains one for each fix that the cache answers, and loses several for each new answer.
const STREAK_TO_SUBSCRIBE = 8;
const MAX_STREAK = 24;
const COST_OF_A_MISS = 4;
/** Calls at one position within this time count as one. */
const MOMENT_MILLIS = 250;
const LEAST_IDLE_MILLIS = 4_000;
const MAX_IDLE_MILLIS = 20_000;

const INITIAL_BYTES = 16 << 10;
const MAX_BYTES = 64 << 10;
const MIN_BYTES = -8 << 10;
/** A poll is taken to cost this much more than it does, so that a client in debt tries again. */
const ALLOWANCE = 1 / 128;

/** Decides whether calls alone justify a subscription, and whether their answers are worth their scopes. */
export class Demand {
  #streak = 0;
  #isFrequent = false;
  #askedAt = -Infinity;
  #countedAt = -Infinity;
  #countedFix = 0;
  #bound = Infinity;
  #boundAt = -Infinity;
  /** What the cache has saved, compared with polling. */
  #savings = INITIAL_BYTES;

  get isInDebt(): boolean {
    return this.#savings < 0;
  }

  onHit(bound: number, fix: number, now: number) {
    this.#onAsk(bound, now);
    if (fix !== this.#countedFix || now - this.#countedAt >= MOMENT_MILLIS) {
      this.#countedFix = fix;
      this.#countedAt = now;
      this.#streak = Math.min(MAX_STREAK, this.#streak + 1);
    }
    this.#isFrequent ||= this.#streak >= STREAK_TO_SUBSCRIBE && !this.isInDebt;
  }

  onMiss(bound: number, now: number) {
    this.#onAsk(bound, now);
    this.#streak = Math.max(0, this.#streak - COST_OF_A_MISS);
    this.#isFrequent &&= this.#streak > 0;
  }

  settle(pollBytes: number, spentBytes: number) {
    this.#savings = Math.max(
      MIN_BYTES,
      Math.min(MAX_BYTES, this.#savings + pollBytes * (1 + ALLOWANCE) - spentBytes),
    );
  }

  /** The bound that reports should keep up; or infinity if checks cost less. */
  pace(now: number): number {
    if (this.#isFrequent && (now >= this.lapsesAt || this.isInDebt)) {
      this.#isFrequent = false;
      this.#streak = 0;
    }
    return this.#isFrequent ? this.#bound : Infinity;
  }

  get lapsesAt(): number {
    return this.#isFrequent
      ? this.#askedAt + Math.min(MAX_IDLE_MILLIS, Math.max(this.#bound, LEAST_IDLE_MILLIS))
      : Infinity;
  }

  #onAsk(bound: number, now: number) {
    if (bound <= this.#bound || now - this.#boundAt > MAX_IDLE_MILLIS) {
      this.#bound = bound;
      this.#boundAt = now;
    }
    // At two calls or fewer in a bound, checks cost no more than reports.
    if (!this.#isFrequent && now - this.#askedAt > Math.min(bound / 2, MAX_IDLE_MILLIS)) {
      this.#streak = 0;
    }
    this.#askedAt = now;
  }
}
