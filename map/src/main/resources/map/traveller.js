import { ask } from "./api.js";
import { ScopeCache } from "./cache.js";
import { metersBetween } from "./geometry.js";
import { coalesced, counted, nameOf, write } from "./page.js";
import { ScopeDrawing } from "./scopes.js";
import { latLngOf, map, positionOf } from "./view.js";

/**
 * @import {Answer, Layer, Position, Report} from "./api.js"
 * @import {Reports} from "./reports.js"
 */

/** The marker: a client that runs in the page, and asks only when its cache cannot answer. */
export class Traveller {
  totals = { queries: 0, hits: 0, requests: 0 };
  /** @type {Answer | undefined} */
  answer;

  #reports;
  #onAnswer;
  #cache;
  #drawing = new ScopeDrawing("scope cached");
  /** @type {Layer | null} */
  #layer = null;
  #isAsking = false;
  #marker = L.marker([0, 0], {
    draggable: true,
    autoPan: true,
    title: "Drag me",
    icon: L.divIcon({ className: "traveller", iconSize: [22, 22] }),
  });

  /**
   * @param {Reports} reports
   * @param {() => void} onAnswer
   */
  constructor(reports, onAnswer) {
    this.#reports = reports;
    this.#onAnswer = onAnswer;
    this.#cache = new ScopeCache(reports);
    this.#marker.on("drag", () => this.#moved());
  }

  get position() {
    return positionOf(this.#marker.getLatLng());
  }

  get answers() {
    return this.#cache.answers;
  }

  /** @param {Layer | null} layer */
  follow(layer) {
    this.#layer = layer;
    this.#cache = new ScopeCache(this.#reports);
    this.answer = undefined;
    this.#drawing.show([]);
  }

  /** @param {Position} position */
  moveTo(position) {
    this.#marker.setLatLng(latLngOf(position)).addTo(map);
    this.#moved();
  }

  /**
   * Returns the answers that the report took out of the cache.
   * @param {Report} report
   */
  obey(report) {
    const dropped = this.#cache.invalidate(report);
    this.#draw();
    if (!this.#isAsking && !this.#cache.find(this.position)) {
      this.#query();
    }
    return dropped;
  }

  #moved() {
    this.#reports.moveTo(this.position);
    // Before the first welcome, an answer could not be kept.
    if (this.#reports.epoch) {
      this.#query();
    }
  }

  #query = coalesced(async () => {
    const [layer, cache, position] = [this.#layer, this.#cache, this.position];
    if (!layer) {
      return;
    }
    const cached = cache.find(position);
    const hit = cached !== undefined && this.#reports.isFresh();
    const answer = hit ? cached : await this.#ask(layer, position);
    if (!cached) {
      cache.add(answer);
    }
    this.totals.queries++;
    this.totals[hit ? "hits" : "requests"]++;
    if (cache === this.#cache) {
      this.answer = answer;
      this.#tell(answer, position, hit);
      this.#draw();
      this.#onAnswer();
    }
  });

  /**
   * @param {Layer} layer
   * @param {Position} position
   */
  async #ask(layer, position) {
    this.#isAsking = true;
    try {
      return await ask(layer, position);
    } finally {
      this.#isAsking = false;
    }
  }

  #draw() {
    this.#drawing.show(this.#cache.answers, this.answer);
    write("marker-cached", counted(this.#cache.answers.length));
  }

  /**
   * @param {Answer} answer
   * @param {Position} position
   * @param {boolean} hit
   */
  #tell(answer, position, hit) {
    const site = answer.features[0]?.geometry;
    const away =
      site?.type === "Point"
        ? `${(metersBetween(position, site.coordinates) / 1000).toFixed(1)} km away. `
        : "";
    write("answer", answer.features.map(nameOf).join(", ") || "Nothing here");
    write("answer-detail", `${away}True within the bright outline.`);
    write("source", hit ? "answered locally" : "asked the server", hit ? "hit" : "miss");
    write("marker-queries", counted(this.totals.queries));
    write("marker-requests", counted(this.totals.requests));
    this.#marker.getElement()?.classList.toggle("hit", hit);
    this.#marker.getElement()?.classList.toggle("miss", !hit);
  }
}
