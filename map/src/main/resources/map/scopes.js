// Draws scopes, and what reports do to them.
import { centerOf, ringsOf } from "./geometry.js";
import { latLngOf, map, outline } from "./view.js";

/** @import {Box, Geometry} from "./api.js" */

const FADE_MILLIS = 1600;
const MAX_RIPPLES = 40;

/** One outline for each scope in a cache. */
export class ScopeDrawing {
  #className;
  /** @type {Map<Geometry, L.Polygon>} */
  #outlines = new Map();

  /** @param {string} className */
  constructor(className) {
    this.#className = className;
  }

  /**
   * @param {Geometry[]} scopes
   * @param {Geometry} [current]
   */
  show(scopes, current) {
    const wanted = new Set(scopes);
    for (const [scope, drawn] of this.#outlines) {
      if (!wanted.has(scope)) {
        drawn.remove();
        this.#outlines.delete(scope);
      }
    }
    for (const scope of scopes) {
      const drawn =
        this.#outlines.get(scope) ?? outline(ringsOf(scope), "scopes", this.#className).addTo(map);
      this.#outlines.set(scope, drawn);
      drawn.getElement()?.classList.toggle("current", scope === current);
    }
  }
}

/** @param {L.Layer} layer */
function showBriefly(layer) {
  layer.addTo(map);
  setTimeout(() => layer.remove(), FADE_MILLIS);
}

/**
 * @param {Geometry[]} dropped
 * @param {Box[]} changed
 */
export function flash(dropped, changed) {
  for (const scope of dropped) {
    showBriefly(outline(ringsOf(scope), "scopes", "scope dropped"));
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
