const LEAST_JUMP_MILLIS = 100;
const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

/**
 * Milliseconds that never run backward, and that count sleep. `performance.now` stops while some
 * devices sleep, so whatever the wall clock gains on it is added. A wall clock that is set forward
 * thus only makes the cache look older, and one that is set back changes nothing.
 */
export class Clock {
  #lead = Date.now() - performance.now();
  #slept = 0;

  now(): number {
    const awake = performance.now();
    const gained = Date.now() - awake - this.#lead;
    if (Math.abs(gained) > LEAST_JUMP_MILLIS) {
      this.#lead += gained;
      this.#slept += Math.max(0, gained);
    }
    return awake + this.#slept;
  }

  /** It grows with each jump, after which a clock sync no longer holds. */
  get slept(): number {
    this.now();
    return this.#slept;
  }
}

/** One timer, which can be set again. */
export class Alarm {
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly ring: () => void) {}

  set(millis: number) {
    this.cancel();
    if (millis < Infinity) {
      this.#timer = setTimeout(this.ring, Math.max(1, Math.min(millis, LONGEST_TIMER_MILLIS)));
    }
  }

  cancel() {
    clearTimeout(this.#timer);
  }
}

/** Aborts when one of its signals does, or when its time is up. */
export class Attempt extends AbortController {
  readonly #signals: (AbortSignal | undefined)[];
  readonly #follow = () => this.abort(this.#signals.find((each) => each?.aborted)?.reason);
  #alarm: Alarm | undefined;

  constructor(...signals: (AbortSignal | undefined)[]) {
    super();
    this.#signals = signals;
    for (const signal of signals) {
      signal?.addEventListener("abort", this.#follow);
    }
    if (signals.some((signal) => signal?.aborted)) {
      this.#follow();
    }
  }

  limit(millis: number, reason: () => Error) {
    this.#alarm?.cancel();
    this.#alarm = new Alarm(() => this.abort(reason()));
    this.#alarm.set(millis);
  }

  /** Waits for a promise, or until this is aborted. */
  async race<T>(promise: T | Promise<T>): Promise<T> {
    let abort = () => {};
    const aborted = new Promise<never>((_, reject) => {
      abort = () => reject(this.signal.reason);
    });
    this.signal.addEventListener("abort", abort);
    if (this.signal.aborted) {
      abort();
    }
    try {
      return await Promise.race([aborted, promise]);
    } finally {
      this.signal.removeEventListener("abort", abort);
    }
  }

  async pause(millis: number) {
    let alarm: Alarm | undefined;
    try {
      await this.race(
        new Promise<void>((resolve) => {
          alarm = new Alarm(resolve);
          alarm.set(millis);
        }),
      );
    } finally {
      alarm?.cancel();
    }
  }

  release() {
    this.#alarm?.cancel();
    for (const signal of this.#signals) {
      signal?.removeEventListener("abort", this.#follow);
    }
  }
}

/** Up to 250 ms after the first failure, and never more than 4 s. At random, so that a crowd spreads out. */
export const pauseAfter = (failures: number) =>
  Math.random() * 250 * 2 ** Math.min(4, failures - 1);
