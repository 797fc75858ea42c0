// Compares what PE, AC and CEB keep of the marker's scope.
import { call } from "./api.js";
import { create, element, input, percent, write } from "./page.js";
import { map, outline } from "./view.js";

/**
 * @import {Layer, Position} from "./api.js"
 * @typedef {{name: string, corners: number, bytes: number, share: number, rings: Position[][]}} Encoding
 */

/** @type {Record<string, string>} */
const FULL_NAMES = {
  pe: "Polygonal Endpoints",
  ac: "Approximate Circle",
  ceb: "Caching-Efficiency-Based",
};

const drawing = L.layerGroup().addTo(map);

/**
 * @param {Layer | null} layer
 * @param {Position} position
 */
export async function compareEncodings(layer, [lon, lat]) {
  const answerBytes = 2 ** input("answer-bytes").valueAsNumber;
  const wanted = input("compare").checked;
  /** @type {Encoding[]} */
  const encodings =
    wanted && layer
      ? await call("map/encodings", {
          layer: layer.name,
          query: { points: "nearest", zones: "zone" }[layer.kind] ?? "value",
          lon,
          lat,
          answer_bytes: answerBytes,
        })
      : [];
  element("comparison").hidden = !wanted;
  write("answer-bytes-shown", `${answerBytes}`);
  element("encodings").replaceChildren(...encodings.map(rowOf));
  drawing.clearLayers();
  for (const { name, rings } of encodings) {
    drawing.addLayer(outline(rings, "scopes", `encoding ${name}`));
  }
}

/** @param {Encoding} encoding */
function rowOf({ name, corners, bytes, share }) {
  const row = Object.assign(document.createElement("tr"), {
    className: name,
    title: FULL_NAMES[name],
  });
  const cells = [
    name.toUpperCase(),
    corners ? `${corners} corners` : "circle",
    `${bytes}`,
    percent(share),
  ];
  row.append(...cells.map((text) => create("td", text)));
  return row;
}
