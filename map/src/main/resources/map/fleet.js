import { call } from "./api.js";
import { color, input } from "./page.js";
import { latLngOf, map } from "./view.js";

/** @typedef {{count: number, queries: number, hits: number, requests: number, wrong: number, clients: [number, number, string][]}} Picture */

const MOVING_MILLIS = 200;
const IDLE_MILLIS = 2000;

/** The emulator's clients, coloured by how their last fix was answered. */
export class Fleet {
  /** @type {Picture | null} Null while no emulator is running. */
  picture = null;

  #renderer = L.canvas({ pane: "fleet" });
  /** @type {L.CircleMarker[]} */
  #dots = [];
  #colors = Object.fromEntries(
    ["hit", "miss", "offline", "sea"].map((name) => [name, color(name)]),
  );

  async follow() {
    this.picture = await call("map/fleet").catch(() => null);
    this.#draw(input("show-fleet").checked ? (this.picture?.clients ?? []) : []);
    setTimeout(() => this.follow(), this.picture ? MOVING_MILLIS : IDLE_MILLIS);
  }

  /** @param {Picture["clients"]} clients */
  #draw(clients) {
    for (const dot of this.#dots.splice(clients.length)) {
      dot.remove();
    }
    for (const [i, [lon, lat, fix]] of clients.entries()) {
      this.#dots[i] ??= L.circleMarker([0, 0], {
        renderer: this.#renderer,
        interactive: false,
        radius: 4,
        color: this.#colors.sea,
        weight: 1,
        fillOpacity: 1,
      }).addTo(map);
      this.#dots[i].setLatLng(latLngOf([lon, lat])).setStyle({ fillColor: this.#colors[fix] });
    }
  }
}
