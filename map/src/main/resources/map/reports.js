import { events } from "./api.js";
import { contains } from "./geometry.js";

/** @import {Geometry, Position, Report} from "./api.js" */

const MAX_STALENESS_MILLIS = 5000;
const CLOCK_DRIFT = 0.0005;

/** A dragged marker crosses many cells, and handing off late does no harm. */
const HANDOFF_DELAY_MILLIS = 400;

/** The subscription to the cell that the marker is in. */
export class Reports {
  epoch = "";
  revision = 0;
  /** @type {Geometry | null} */
  cell = null;

  #onReport;
  #position = [0, 0];
  #vouchedAt = -Infinity;
  /** @type {AbortController | null} */
  #stream = null;
  #timer = 0;

  /** @param {(report: Report) => void} onReport */
  constructor(onReport) {
    this.#onReport = onReport;
  }

  /** Whether the revision was known to be the latest a short while ago. */
  isFresh() {
    return performance.now() - this.#vouchedAt <= MAX_STALENESS_MILLIS;
  }

  /** @param {Position} position */
  moveTo(position) {
    this.#position = position;
    if (!this.#stream || (this.cell && !contains(this.cell, position))) {
      this.#subscribeIn(this.#stream ? HANDOFF_DELAY_MILLIS : 0);
    }
  }

  /** @param {number} millis */
  #subscribeIn(millis) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#subscribe(), millis);
  }

  async #subscribe() {
    this.#stream?.abort();
    const stream = new AbortController();
    this.#stream = stream;
    // A stream that breaks and one that ends are mended alike, and the page shows the cache's age.
    await this.#follow(stream.signal).catch(() => {});
    if (!stream.signal.aborted) {
      this.#subscribeIn(500 + 2000 * Math.random());
    }
  }

  /** @param {AbortSignal} signal */
  async #follow(signal) {
    const [lon, lat] = this.#position;
    const since = this.epoch ? { since: `${this.epoch}-${this.revision}` } : {};
    const askedAt = performance.now();
    let cellClock = 0;
    for await (const { name, data } of events("v1/reports", { lon, lat, ...since }, signal)) {
      if (name === "end" || signal.aborted) {
        return;
      }
      if (name === "welcome") {
        this.epoch = data.epoch;
        this.cell = data.cell;
        cellClock = data.clock_millis;
      }
      this.revision = data.revision;
      if (data.vouched_at_millis !== null) {
        const elapsed = data.vouched_at_millis - cellClock;
        this.#vouchedAt = askedAt + elapsed - CLOCK_DRIFT * Math.abs(elapsed);
      }
      this.#onReport(data);
      if (!this.isFresh()) {
        // The clocks have drifted apart, or the page was suspended. A new stream ties them anew.
        return;
      }
    }
  }
}
