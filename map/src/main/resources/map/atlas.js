import { ask } from "./api.js";
import { ScopeCache } from "./cache.js";
import { coalesced } from "./page.js";
import { ScopeDrawing } from "./scopes.js";

/**
 * @import {Layer, Position, Report} from "./api.js"
 * @import {Reports} from "./reports.js"
 */

const MAX_SITES = 400;
const REQUESTS_AT_ONCE = 3;

/** The scope of every site in view: a second cache, which shows how little a report takes out. */
export class Atlas {
  /** Whether the view holds too many sites to fetch their scopes. */
  isCrowded = false;

  #reports;
  #cache;
  #drawing = new ScopeDrawing("scope");
  /** @type {Layer | null} */
  #layer = null;
  /** @type {Position[]} */
  #sites = [];

  /** @param {Reports} reports */
  constructor(reports) {
    this.#reports = reports;
    this.#cache = new ScopeCache(reports);
  }

  get answers() {
    return this.#cache.answers;
  }

  /**
   * @param {Layer | null} layer Null to show nothing.
   * @param {Position[]} sites
   */
  cover(layer, sites) {
    this.isCrowded = layer !== null && sites.length > MAX_SITES;
    if (layer?.name !== this.#layer?.name || this.isCrowded) {
      this.#cache = new ScopeCache(this.#reports);
      this.#drawing.show([]);
    }
    this.#layer = layer;
    this.#sites = this.isCrowded ? [] : sites;
    this.#fill();
  }

  /**
   * Returns the answers that the report took out.
   * @param {Report} report
   */
  obey(report) {
    const dropped = this.#cache.invalidate(report);
    this.#drawing.show(this.#cache.answers);
    return dropped;
  }

  #fill = coalesced(async () => {
    const [layer, cache, sites] = [this.#layer, this.#cache, this.#sites.values()];
    const fetchNext = async () => {
      for (const site of sites) {
        if (layer && this.#reports.epoch && cache === this.#cache && !cache.find(site)) {
          cache.add(await ask(layer, site));
        }
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, fetchNext));
    this.#drawing.show(this.#cache.answers);
  });
}
