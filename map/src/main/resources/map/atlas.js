import { connect } from "./api.js";
import { lonLatOf } from "./geometry.js";
import { coalesced } from "./page.js";
import { ScopeDrawing } from "./scopes.js";

/**
 * @import {Position, Query} from "./api.js"
 * @import {Change, Watch} from "./scopecast.js"
 */

const MAX_SITES = 400;
const REQUESTS_AT_ONCE = 2;
/** With this bound, a report comes every second. */
const BOUND_MILLIS = 2000;

/** The scope of every site in view: a second client, which shows how little a report takes out. */
export class Atlas {
  /** Whether the view holds too many sites to fetch their scopes. */
  isCrowded = false;

  #client;
  #drawing = new ScopeDrawing("scope");
  /** @type {Query | null} */
  #query = null;
  /** @type {Position[]} */
  #sites = [];
  /** @type {Watch | undefined} It keeps the client subscribed. */
  #watch;

  /** @param {(change: Change) => void} onChange */
  constructor(onChange) {
    this.#client = connect({
      freshness: BOUND_MILLIS,
      cacheBytes: 32 << 20,
      onChange: (change) => {
        onChange(change);
        this.#draw();
        this.#fill();
      },
    });
  }

  get scopes() {
    return this.#query ? this.#client.scopes(this.#query) : [];
  }

  /**
   * @param {Query | null} query Null to show nothing.
   * @param {Position[]} sites
   */
  cover(query, sites) {
    this.isCrowded = query !== null && sites.length > MAX_SITES;
    const wanted = this.isCrowded || !sites.length ? null : query;
    if (wanted !== this.#query) {
      this.#watch?.close();
      if (wanted) {
        this.#client.moveTo(lonLatOf(sites[0]));
        // The marker tells of whatever is wrong with the query.
        this.#watch = this.#client.watch(wanted, () => {}, { onError: () => {} });
      }
    }
    if (wanted !== this.#query || sites !== this.#sites) {
      [this.#query, this.#sites] = [wanted, sites];
      this.#draw();
      this.#fill();
    }
  }

  #draw() {
    this.#drawing.show(this.scopes);
  }

  #fill = coalesced(async () => {
    const [query, sites] = [this.#query, this.#sites.values()];
    const fetchNext = async () => {
      for (const site of sites) {
        if (query && query === this.#query) {
          const { fromCache } = await this.#client.ask(query, { at: lonLatOf(site) });
          if (!fromCache) {
            this.#draw();
          }
        }
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, fetchNext));
  });
}
