import { distanceToPaths } from "./border.js";
import type { Context } from "./context.js";
import { ringsOf } from "./earth.js";
import { demand, tell } from "./errors.js";
import type { TimedFix } from "./motion.js";
import { vicinityOf } from "./questions.js";
import type { Resolver } from "./resolver.js";
import { MAX_DOUBT_METERS, type Moment, Stays } from "./stays.js";
import type { GeofenceEvent, GeofenceOptions } from "./types.js";
import { Watcher } from "./watcher.js";

const MAX_WAITING_FIXES = 4_096;
const MAX_MARGIN_METERS = 50_000;

type Arrival = Moment & { arrivedAt: number; isStated: boolean };

/** Gets each fix of a geofence judged, in order, by the blocks of borders that lie on its way. */
export class WatchedFence extends Watcher {
  readonly #stays: Stays;
  readonly #worstAccuracy: number;
  readonly #waiting: Arrival[] = [];
  #latest: Arrival | undefined;
  #judged: Arrival | undefined;
  /** Whether the last fix was too inaccurate to judge, so that the client may be anywhere. */
  #isAdrift = false;

  constructor(
    context: Context,
    resolver: Resolver,
    layer: string,
    bound: number,
    options: GeofenceOptions,
    listener: (event: GeofenceEvent) => void,
  ) {
    const { margin = 0, dwell = 0 } = options;
    demand(
      margin >= 0 && margin <= MAX_MARGIN_METERS && dwell >= 0,
      `a margin is from 0 to ${MAX_MARGIN_METERS} metres, and a dwell time is not negative`,
    );
    const stays = new Stays(
      margin,
      dwell,
      (event) => this.life.signal.aborted || tell(listener, event),
    );
    super(context, resolver, vicinityOf({ ...options, layer }, stays.horizon), bound, options);
    this.#stays = stays;
    this.#worstAccuracy = margin + MAX_DOUBT_METERS;
  }

  safeRadius(): number {
    const block = this.context.cache.pinned.get(this);
    const at = this.#judged;
    return !block || block.outdated || !at || this.#isAdrift || this.#waiting.length
      ? 0
      : Math.max(
          0,
          Math.min(
            this.#stays.room(block, at),
            this.#stays.horizon +
              (block.scope.type === "Point" ? 0 : distanceToPaths(ringsOf(block.scope), at)),
          ),
        );
  }

  override onMove() {
    const { fix } = this.context.motion;
    this.#isAdrift = !!fix && fix.accuracy > this.#worstAccuracy;
    if (this.#isAdrift) {
      this.context.warn(
        `A geofence ignores fixes whose accuracy is more than ${this.#worstAccuracy} m; raise its margin to use them`,
      );
    } else if (fix) {
      // A fence may be started long after the last fix, and must not judge by zones that old.
      this.#latest = after(
        this.#latest,
        this.#latest ? fix : { ...fix, arrivedAt: this.context.clock.now() },
      );
      if (this.#waiting.push(this.#latest) > MAX_WAITING_FIXES) {
        // The first is being looked up.
        this.#dropFix(1);
      }
      this.wake();
    }
  }

  protected override async refresh() {
    const { clock } = this.context;
    if (!this.#waiting.length && this.#judged) {
      // The zones have changed, or a dwell time has run out.
      const passed = clock.now() - this.#judged.arrivedAt;
      const { time, millis } = this.#judged;
      await this.#judge({
        ...this.#judged,
        time: time + passed,
        millis: millis + passed,
        arrivedAt: clock.now(),
        cause: "edit",
      });
    }
    for (let fix = this.#waiting[0]; fix; fix = this.#waiting[0]) {
      try {
        await this.#judge(fix);
        this.#judged = this.#waiting.shift();
      } catch (error) {
        // Offline, what the cache lacks may never come, and must not hold up the fixes that it does have.
        if (this.bound < Infinity || this.#waiting.length === 1) {
          throw error;
        }
        this.#dropFix(0);
      }
    }
    if (this.#judged && !this.#isAdrift && !this.life.signal.aborted) {
      this.alarm.set(
        this.#judged.arrivedAt + this.#stays.nextDwell - this.#judged.millis - clock.now(),
      );
    }
  }

  async #judge(fix: Arrival) {
    const { pinned } = this.context.cache;
    // While the way is traced, the block must go on hearing of changes, even if it is evicted.
    const block = await this.resolve(fix, fix.arrivedAt, (found) => {
      pinned.set(fix, found.entry);
      return found;
    });
    const blockAt = (position: { lon: number; lat: number }) =>
      this.resolve(position, fix.arrivedAt, ({ entry }) => entry);
    const traced = await this.#stays
      .trace(fix, block.entry, blockAt)
      .catch((error) => {
        // Offline, the fix is judged without its way.
        return this.bound === Infinity ? [] : Promise.reject(error);
      })
      .finally(() => pinned.delete(fix));
    this.pin(block);
    this.#stays.judge(fix, block.entry, traced);
  }

  #dropFix(index: number) {
    this.#waiting.splice(index, 1);
    this.context.warn(
      "A geofence has dropped fixes, because they waited too long for the zones around them",
    );
  }
}

/** Between fixes that state their times, the timeline goes by those, so that a replayed log dwells as it really did. */
function after(last: Arrival | undefined, fix: TimedFix): Arrival {
  const time = fix.time ?? Date.now();
  const isStated = fix.time !== undefined;
  const gap = !last
    ? 0
    : isStated && last.isStated && time >= last.time
      ? time - last.time
      : fix.arrivedAt - last.arrivedAt;
  return { ...fix, time, isStated, millis: (last?.millis ?? 0) + gap, cause: "fix" };
}
