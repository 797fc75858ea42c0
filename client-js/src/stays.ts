// Decides a geofence's events from fixes and borders, by the rules in docs/geofences.md.
import { type Border, signedDistance } from "./border.js";
import type { Entry } from "./cache.js";
import { distance, toward } from "./earth.js";
import { withoutBorder } from "./questions.js";
import type { Feature, GeofenceEvent, Position } from "./types.js";

/** How much less accurate than the margin a fix may be. */
export const MAX_DOUBT_METERS = 200;
const MAX_WAY_METERS = 20_000;
const MIN_STEP_METERS = 0.25;
const STEPS_PER_WAY = 256;
const STEPS_PER_DEPTH = 8;
const MAX_STEPS = 8_192;

/** A fix on the geofence's own timeline, whose `millis` never run backward. */
export interface Moment extends Position {
  accuracy: number;
  time: number;
  millis: number;
  cause: GeofenceEvent["cause"];
}

/** A zone, and how far a position is from being in it, and from being out of it. */
interface Measure {
  zone: Feature;
  border: Border;
  signed: number;
  toEnter: number;
  toExit: number;
}

interface Passage {
  zone: Feature;
  enters: boolean;
  moment: Moment;
}

export class Stays {
  readonly #inside = new Map<string, Feature>();
  /** When each stay's dwell event is due, the first first. */
  readonly #dwells = new Map<string, number>();
  /** The last fix, with its block as it was then. */
  #last: { moment: Moment; block: Entry } | undefined;

  constructor(
    private readonly margin: number,
    private readonly dwell: number,
    private readonly tell: (event: GeofenceEvent) => void,
  ) {}

  /** A zone that is farther than this has been left, by any fix that can be judged. */
  get horizon(): number {
    return 2 * this.margin + MAX_DOUBT_METERS;
  }

  get nextDwell(): number {
    return this.#dwells.values().next().value ?? Infinity;
  }

  /**
   * Finds where the straight way from the last fix enters and leaves zones, and changes nothing. It
   * steps as far as the next threshold is away, since none can be met sooner.
   */
  async trace(
    end: Moment,
    block: Entry,
    blockAt: (position: Position) => Promise<Entry>,
  ): Promise<Passage[]> {
    const last = this.#last;
    const length = last ? distance(last.moment, end) : 0;
    const passages: Passage[] = [];
    if (!last || length > MAX_WAY_METERS || !length) {
      return passages;
    }
    const start = last.moment;
    const accuracy = Math.max(start.accuracy, end.accuracy);
    const inside = new Map(this.#inside);
    // The way is only a guess. It ends no stay that the fix bears out, as it would at each bend of a corridor.
    const passedOver = changedZones(last.block, await blockAt(start));
    for (const { zone, toExit } of this.#measure(block, end, end.accuracy)) {
      if (inside.has(zone.id) && toExit >= 0) {
        passedOver.add(zone.id);
      }
    }
    for (let meters = 0; meters < length; ) {
      const position = toward(start, end, meters);
      const early = (1 - meters / length) * (end.millis - start.millis);
      const moment: Moment = {
        ...position,
        accuracy,
        time: end.time - early,
        millis: end.millis - early,
        cause: "crossing",
      };
      const measures = this.#measure(await blockAt(position), position, accuracy);
      passages.push(...pass(inside, measures, moment, passedOver));
      const steps = measures
        .filter(({ zone }) => !passedOver.has(zone.id))
        .map(({ zone, border, toEnter, toExit }) =>
          Math.max(
            inside.has(zone.id) ? toExit : toEnter,
            Math.min(length / STEPS_PER_WAY, border.depth_meters / STEPS_PER_DEPTH),
          ),
        );
      meters += Math.max(
        MIN_STEP_METERS,
        length / MAX_STEPS,
        steps.reduce((a, b) => Math.min(a, b), this.horizon),
      );
    }
    return passages;
  }

  /** Takes the client to a fix, by the passages that were traced on the way. */
  judge(end: Moment, block: Entry, traced: Passage[]) {
    const measures = this.#measure(block, end, end.accuracy);
    const inside = new Map(this.#inside);
    for (const { zone, enters } of traced) {
      enters ? inside.set(zone.id, zone) : inside.delete(zone.id);
    }
    const passages = [...traced, ...pass(inside, measures, end, new Set())];
    // What the fix itself shows is told with its time and position, unless an estimate comes after it.
    const isShown = (passage: Passage) => {
      const own = passages.filter(({ zone }) => zone.id === passage.zone.id);
      const measure = measures.find(({ zone }) => zone.id === passage.zone.id);
      return (
        passage.moment === end ||
        (passage === own.at(-1) &&
          (passage.enters
            ? (measure?.toEnter ?? 1) <= 0
            : own.length === 1 && (measure?.toExit ?? -1) < 0))
      );
    };
    const shown = passages.splice(passages.findLastIndex((passage) => !isShown(passage)) + 1);
    for (const passage of passages) {
      this.tellDwells(passage.moment);
      this.#take(passage, passage.moment);
    }
    for (const { zone, moment } of shown) {
      if ((this.#dwells.get(zone.id) ?? 0) > moment.millis) {
        this.#dwells.delete(zone.id);
      }
    }
    this.tellDwells(end);
    for (const passage of shown.sort((a, b) => Number(a.enters) - Number(b.enters))) {
      this.#take(passage, end);
    }
    for (const [id, zone] of inside) {
      this.#inside.set(id, zone);
    }
    this.#last = end.cause === "fix" ? { moment: end, block } : this.#last;
  }

  tellDwells(now: Moment) {
    for (const [id, dueAt] of this.#dwells) {
      if (dueAt <= now.millis) {
        this.#dwells.delete(id);
        const { lon, lat } = this.#last?.moment ?? now;
        const time = new Date(now.time - (now.millis - dueAt));
        this.tell({
          kind: "dwell",
          zone: this.#inside.get(id) as Feature,
          time,
          position: { lon, lat },
          cause: "timer",
        });
      }
    }
  }

  /** How far a position is from any border of the block, and from any threshold that would be crossed. */
  room(block: Entry, position: Position): number {
    return this.#measure(block, position, 0).reduce(
      (least, { zone, signed, toEnter, toExit }) =>
        Math.min(least, Math.abs(signed), this.#inside.has(zone.id) ? toExit : toEnter),
      Infinity,
    );
  }

  #take({ zone, enters }: Passage, { lon, lat, time, millis, cause }: Moment) {
    this.#dwells.delete(zone.id);
    enters ? this.#inside.set(zone.id, zone) : this.#inside.delete(zone.id);
    if (enters && this.dwell) {
      this.#dwells.set(zone.id, millis + this.dwell);
    }
    this.tell({
      kind: enters ? "enter" : "exit",
      zone,
      time: new Date(time),
      position: { lon, lat },
      cause,
    });
  }

  /** The two thresholds lie twice the margin apart. A fix that is less accurate must be past them by the difference. */
  #measure(block: Entry, position: Position, accuracy: number): Measure[] {
    const doubt = Math.max(0, accuracy - this.margin);
    return block.features.map((feature) => {
      const border = feature.border as Border;
      const signed = signedDistance(border, position);
      const entry = -Math.min(this.margin, border.depth_meters / 2);
      return {
        zone: withoutBorder(feature),
        border,
        signed,
        toEnter: signed - entry + doubt,
        toExit: entry + 2 * this.margin - signed + doubt,
      };
    });
  }
}

/** Updates the zones that the client is in, and returns how. A zone that the block lacks is far away or gone. */
function pass(
  inside: Map<string, Feature>,
  measures: Measure[],
  moment: Moment,
  passedOver: Set<string>,
): Passage[] {
  const passages: Passage[] = [];
  for (const [id, zone] of inside) {
    const measure = measures.find((each) => each.zone.id === id);
    if (!passedOver.has(id) && (measure?.toExit ?? -1) < 0) {
      inside.delete(id);
      passages.push({ zone: measure?.zone ?? zone, enters: false, moment });
    }
  }
  for (const { zone, toEnter } of measures) {
    if (!inside.has(zone.id) && !passedOver.has(zone.id) && toEnter <= 0) {
      passages.push({ zone, enters: true, moment });
      inside.set(zone.id, zone);
    } else if (inside.has(zone.id)) {
      inside.set(zone.id, zone);
    }
  }
  return passages;
}

/** The client may have passed before these were there. */
function changedZones(before: Entry, now: Entry): Set<string> {
  const borders = (block: Entry) =>
    new Map(
      block.features.map(({ id, border }) => [
        id,
        JSON.stringify([border?.paths, border?.radius_meters]),
      ]),
    );
  const [old, fresh] = before === now ? [] : [borders(before), borders(now)];
  return new Set(
    [...(old?.keys() ?? []), ...(fresh?.keys() ?? [])].filter(
      (id) => old?.get(id) !== fresh?.get(id),
    ),
  );
}
