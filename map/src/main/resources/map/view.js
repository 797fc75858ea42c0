// The Leaflet map, its panes, and what lies under the data: tiles and cells.
import { call } from "./api.js";

import { coalesced, input } from "./page.js";

/** @import {Box, Position} from "./api.js" */

export const map = L.map("map", {
  minZoom: 1,
  maxZoom: 19,
  zoomSnap: 0.25,
  maxBounds: L.latLngBounds([-89, -270], [89, 270]),
}).setView([20, 0], 2);
map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
L.control.scale({ position: "bottomright", imperial: false }).addTo(map);

for (const [height, name] of ["land", "cells", "scopes", "features", "fleet"].entries()) {
  const { style } = map.createPane(name);
  style.zIndex = `${300 + height}`;
  style.pointerEvents = name === "features" ? "auto" : "none";
}

/** @type {(value: number, limit: number) => number} */
const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

/** @type {(position: Position) => L.LatLng} */
export const latLngOf = ([lon, lat]) => L.latLng(lat, lon);

/** @type {(latLng: L.LatLng) => Position} */
export const positionOf = (latLng) => [clamp(latLng.lng, 180), clamp(latLng.lat, 90)];

/** @returns {Box} */
export function boxInView() {
  const bounds = map.getBounds();
  return [...positionOf(bounds.getSouthWest()), ...positionOf(bounds.getNorthEast())];
}

/** @type {(rings: Position[][], pane: string, className: string) => L.Polygon} */
export const outline = (rings, pane, className) =>
  L.polygon(
    rings.map((ring) => ring.map(latLngOf)),
    { pane, className, interactive: false },
  );

const tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
  maxZoom: 19,
  attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
});
input("show-tiles").addEventListener("change", () => {
  const shown = input("show-tiles").checked;
  map[shown ? "addLayer" : "removeLayer"](tiles);
  /** @type {HTMLElement} */ (map.getPane("land")).hidden = shown;
});

const grid = outline([], "cells", "cell").addTo(map);

/** Whether cells are wanted, and too many to draw. */
export const lacksCells = () => input("show-cells").checked && grid.isEmpty();

export const drawGrid = coalesced(async () => {
  /** @type {Position[][]} */
  const cells = input("show-cells").checked ? await call("map/cells", { bbox: boxInView() }) : [];
  const unwrapped = cells.filter((corners) =>
    corners.every(([lon]) => Math.abs(lon - corners[0][0]) < 180),
  );
  grid.setLatLngs(unwrapped.map((corners) => corners.map(latLngOf)));
});
