// Draws scopes, and what reports do to them.
import { centerOf, ringsOf } from "./geometry.js";
import { latLngOf, map, outline } from "./view.js";

/** @import {Answer, Box} from "./api.js" */

const FADE_MILLIS = 1600;
const MAX_RIPPLES = 40;

/** One outline for each answer in a cache. */
export class ScopeDrawing {
  #className;
  /** @type {Map<Answer, L.Polygon>} */
  #outlines = new Map();

  /** @param {string} className */
  constructor(className) {
    this.#className = className;
  }

  /**
   * @param {Answer[]} answers
   * @param {Answer} [current]
   */
  show(answers, current) {
    const wanted = new Set(answers);
    for (const [answer, drawn] of this.#outlines) {
      if (!wanted.has(answer)) {
        drawn.remove();
        this.#outlines.delete(answer);
      }
    }
    for (const answer of answers) {
      const drawn =
        this.#outlines.get(answer) ??
        outline(ringsOf(answer.scope), "scopes", this.#className).addTo(map);
      this.#outlines.set(answer, drawn);
      drawn.getElement()?.classList.toggle("current", answer === current);
    }
  }
}

/** @param {L.Layer} layer */
function showBriefly(layer) {
  layer.addTo(map);
  setTimeout(() => layer.remove(), FADE_MILLIS);
}

/**
 * @param {Answer[]} dropped
 * @param {Box[]} changed
 */
export function flash(dropped, changed) {
  for (const answer of dropped) {
    showBriefly(outline(ringsOf(answer.scope), "scopes", "scope dropped"));
  }
  for (const box of changed.filter(([west, , east]) => east - west < 1).slice(0, MAX_RIPPLES)) {
    showBriefly(
      L.circleMarker(latLngOf(centerOf(box)), {
        pane: "scopes",
        className: "ripple",
        radius: 9,
        interactive: false,
      }),
    );
  }
}
