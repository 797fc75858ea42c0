import { connect } from "./api.js";
import { lonLatOf } from "./geometry.js";
import { coalesced, complain, counted, nameOf, write } from "./page.js";
import { ScopeDrawing } from "./scopes.js";
import { latLngOf, map, positionOf } from "./view.js";

/**
 * @import {Position, Query} from "./api.js"
 * @import {Answer, Change, Watch} from "./scopecast.js"
 */

/** To be as fresh, a client that polls must ask this often even while it stands still. */
const BOUND_MILLIS = 5000;

/** The marker: a client that runs in the page, and asks only when its cache cannot answer. */
export class Traveller {
  client;
  isStale = false;
  /** @type {Answer | undefined} */
  answer;

  #counts = { queries: 0, hits: 0, polls: 0 };
  #polledAt = 0;
  #onAnswer;
  #drawing = new ScopeDrawing("scope cached");
  /** @type {Query | null} */
  #query = null;
  /** @type {Watch | undefined} */
  #watch;
  #marker = L.marker([0, 0], {
    draggable: true,
    autoPan: true,
    title: "Drag me",
    icon: L.divIcon({ className: "traveller", iconSize: [22, 22] }),
  });

  /**
   * @param {(change: Change) => void} onChange
   * @param {() => void} onAnswer
   */
  constructor(onChange, onAnswer) {
    this.#onAnswer = onAnswer;
    this.client = connect({
      freshness: BOUND_MILLIS,
      onChange: (change) => {
        onChange(change);
        this.#draw();
      },
    });
    this.#marker.on("drag", () => this.#moved());
  }

  get position() {
    return positionOf(this.#marker.getLatLng());
  }

  get scopes() {
    return this.#query ? this.client.scopes(this.#query) : [];
  }

  /** Call it once a second. It also redraws what the library has fetched by itself. */
  sample() {
    if (this.answer && performance.now() - this.#polledAt >= BOUND_MILLIS) {
      this.#poll();
    }
    this.#draw();
    const { hits, misses, bytes, pollingBytes } = this.client.stats;
    const polled = Math.round((this.#counts.polls * pollingBytes) / Math.max(1, hits + misses));
    return { ...this.#counts, sent: bytes, polled };
  }

  /**
   * @param {Query | null} query
   * @param {Position} position
   */
  follow(query, position) {
    this.#watch?.close();
    this.#query = query;
    this.answer = undefined;
    this.moveTo(position);
    // Moves are asked for by #ask, which counts them. The watch brings what edits change.
    this.#watch = query
      ? this.client.watch(
          query,
          (answer) => this.answer && answer.revision > this.answer.revision && this.#show(answer),
          {
            onStale: () => this.#setStale(true),
            onFresh: () => this.#setStale(false),
            onError: complain,
          },
        )
      : undefined;
    this.#setStale(false);
    this.#draw();
  }

  /** @param {Position} position */
  moveTo(position) {
    this.#marker.setLatLng(latLngOf(position)).addTo(map);
    this.#moved();
  }

  #moved() {
    this.client.moveTo(lonLatOf(this.position));
    this.#ask();
  }

  #ask = coalesced(async () => {
    const query = this.#query;
    const answer = query && (await this.client.ask(query));
    if (answer && query === this.#query) {
      this.#counts.queries++;
      this.#counts.hits += answer.fromCache ? 1 : 0;
      this.#poll();
      this.#show(answer);
    }
  });

  #poll() {
    this.#counts.polls++;
    this.#polledAt = performance.now();
  }

  /** @param {boolean} isStale */
  #setStale(isStale) {
    this.isStale = isStale;
    this.#marker.getElement()?.classList.toggle("offline", isStale);
  }

  #draw() {
    const { scopes } = this;
    const { requests, checks } = this.client.stats;
    this.#drawing.show(scopes, this.answer?.scope);
    write("marker-cached", counted(scopes.length));
    write("marker-requests", counted(requests + checks));
  }

  /** @param {Answer} answer */
  #show(answer) {
    const { features, fromCache } = answer;
    const meters = features[0]?.distance_meters;
    const away =
      meters === undefined
        ? ""
        : meters < 1000
          ? `${meters.toFixed(0)} m away. `
          : `${(meters / 1000).toFixed(1)} km away. `;
    this.answer = answer;
    write("answer", features.map(nameOf).join(", ") || "Nothing here");
    write("answer-detail", `${away}True within the bright outline.`);
    write(
      "source",
      fromCache ? "answered locally" : "asked the server",
      fromCache ? "hit" : "miss",
    );
    write("marker-queries", counted(this.#counts.queries));
    this.#marker.getElement()?.classList.toggle("hit", fromCache);
    this.#marker.getElement()?.classList.toggle("miss", !fromCache);
    this.#draw();
    this.#onAnswer();
  }
}
