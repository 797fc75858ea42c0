// The server's HTTP API.
import { element, input } from "./page.js";

/**
 * @typedef {number[]} Position Longitude, then latitude.
 * @typedef {number[]} Box West, south, east, north.
 * @typedef {GeoJSON.Point | GeoJSON.LineString | GeoJSON.MultiLineString | GeoJSON.Polygon | GeoJSON.MultiPolygon} Geometry
 * @typedef {{type: "Feature", id: string, geometry: Geometry | null, properties: Record<string, unknown>}} Feature
 * @typedef {{name: string, layer_id: number, kind: string, features: number, revision: number, distribution: string | null, following?: Following}} Layer
 * @typedef {{source: string, age_seconds: number | null, active: boolean}} Following
 * @typedef {{features: Feature[], scope: Geometry, reach: Box, layer_id: number, epoch: string, revision: number}} Answer
 * @typedef {{revision: number, reset: boolean, changes: {layer_id: number, boxes: Box[]}[], vouched_at_millis: number | null}} Report
 */

let token = sessionStorage.getItem("token");

/** @type {Promise<void> | null} */
let signingIn = null;

function signIn() {
  const dialog = /** @type {HTMLDialogElement} */ (element("sign-in"));
  signingIn ??= new Promise((resolve) => {
    dialog.onclose = () => {
      signingIn = null;
      resolve();
    };
    dialog.onsubmit = (event) => {
      event.preventDefault();
      token = input("token").value;
      sessionStorage.setItem("token", token);
      dialog.close();
    };
    input("token").value = "";
    dialog.showModal();
  });
  return signingIn;
}

/**
 * @param {string} path
 * @param {Record<string, unknown>} parameters
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
async function send(path, parameters, options) {
  const query = new URLSearchParams(
    Object.entries(parameters).map(([name, value]) => [name, `${value}`]),
  );
  const response = await fetch(`${path}?${query}`, {
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  }).catch(() => Promise.reject(new Error("The server cannot be reached.")));
  if (response.status === 401) {
    await signIn();
    return send(path, parameters, options);
  }
  if (!response.ok) {
    throw new Error((await response.json()).message);
  }
  return response;
}

/**
 * @param {string} path
 * @param {Record<string, unknown>} parameters
 * @param {RequestInit} options
 */
export async function call(path, parameters = {}, options = {}) {
  return (await send(path, parameters, options)).json();
}

/** @param {Layer} layer */
export const queryOf = (layer) => ({ points: "nearest", zones: "zone" })[layer.kind] ?? "value";

/** @param {string} layer */
const pathOf = (layer) => `v1/layers/${encodeURIComponent(layer)}`;

/** @returns {Promise<Layer[]>} */
export const listLayers = async () => (await call("v1/layers")).layers;

/** @type {(layer: string, bbox: Box, limit: number) => Promise<{features: Feature[], matched: number}>} */
export async function listFeatures(layer, bbox, limit) {
  const response = await send(`${pathOf(layer)}/features`, { bbox, limit }, {});
  return JSON.parse(await response.text(), keepingDigits);
}

/**
 * A feature that is moved is sent back whole, so 2.0 must stay 2.0, and an 18-digit number exact.
 * @this {unknown}
 * @param {string} _name
 * @param {unknown} value
 * @param {{source?: string}} [written]
 */
function keepingDigits(_name, value, written) {
  const differs = typeof value === "number" && written?.source && written.source !== `${value}`;
  return differs && !Array.isArray(this) ? Reflect.get(JSON, "rawJSON")(written.source) : value;
}

/** @type {(layer: Layer, position: Position) => Promise<Answer>} */
export const ask = (layer, [lon, lat]) =>
  call(`${pathOf(layer.name)}/${queryOf(layer)}`, { lon, lat });

/** @type {(layer: Layer, feature: Feature) => Promise<unknown>} */
export const putFeature = (layer, feature) =>
  call(`${pathOf(layer.name)}/features`, {}, { method: "POST", body: JSON.stringify(feature) });

/** @type {(layer: Layer, id: string) => Promise<unknown>} */
export const deleteFeature = (layer, id) =>
  call(`${pathOf(layer.name)}/features/${encodeURIComponent(id)}`, {}, { method: "DELETE" });

/**
 * The server-sent events of a route. EventSource would do, but it cannot send a token.
 * @param {string} path
 * @param {Record<string, unknown>} parameters
 * @param {AbortSignal} signal
 */
export async function* events(path, parameters, signal) {
  const body = /** @type {ReadableStream} */ ((await send(path, parameters, { signal })).body);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (unfinished + part.value).split("\n\n");
    unfinished = blocks.pop() ?? "";
    for (const block of blocks) {
      const field = (/** @type {string} */ name) =>
        block.match(new RegExp(`^${name}: (.*)`, "m"))?.[1] ?? "";
      yield { name: field("event"), data: JSON.parse(field("data")) };
    }
  }
}
