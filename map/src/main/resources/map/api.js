// The server's HTTP API.
import { complain, element, input, isName } from "./page.js";
import { Scopecast } from "./scopecast.js";

/**
 * @typedef {number[]} Position Longitude, then latitude.
 * @typedef {number[]} Box West, south, east, north.
 * @typedef {GeoJSON.Point | GeoJSON.LineString | GeoJSON.MultiLineString | GeoJSON.Polygon | GeoJSON.MultiPolygon} Geometry
 * @typedef {{type: "Feature", id: string, geometry: Geometry | null, properties: Record<string, unknown>}} Feature
 * @typedef {{name: string, layer_id: number, kind: string, features: number, revision: number, distribution: string | null, properties: string[], following?: Following}} Layer
 * @typedef {{source: string, age_seconds: number | null, active: boolean}} Following
 * @typedef {import("./scopecast.js").Query} Query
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

/**
 * A client of the npm package, which signs in as the page does.
 * @param {import("./scopecast.js").Options} options
 */
export function connect(options) {
  /** @type {string | null | undefined} */
  let given;
  const supply = async () => {
    // To be asked again means that the last one was refused.
    if (given === token) {
      await signIn();
    }
    given = token;
    return token ?? undefined;
  };
  return new Scopecast(".", { ...options, token: supply, onWarning: complain });
}

/** @type {(layer: Layer, where: string, k: number) => Query} */
export function queryOf({ name: layer, kind, properties }, where, k) {
  // The page shows only names, so no other change to a feature need invalidate an answer.
  const name = properties.find(isName);
  const select = name ? [name] : undefined;
  if (kind === "points") {
    return { kind: "nearest", layer, where, select, k };
  }
  return kind === "zones" ? { kind: "zones", layer, where, select } : { kind: "value", layer };
}

/** @param {string} layer */
const pathOf = (layer) => `v1/layers/${encodeURIComponent(layer)}`;

/** @returns {Promise<Layer[]>} */
export const listLayers = async () => (await call("v1/layers")).layers;

/** @type {(layer: string, bbox: Box, limit: number, where?: string) => Promise<{features: Feature[], matched: number}>} */
export async function listFeatures(layer, bbox, limit, where = "") {
  const response = await send(
    `${pathOf(layer)}/features`,
    { bbox, limit, where, nested: true },
    {},
  );
  return JSON.parse(await response.text(), keepingDigits);
}

/**
 * Properties are shown as they are stored, so 2.0 must stay 2.0, and an 18-digit number exact.
 * @this {unknown}
 * @param {string} _name
 * @param {unknown} value
 * @param {{source?: string}} [written]
 */
function keepingDigits(_name, value, written) {
  const differs = typeof value === "number" && written?.source && written.source !== `${value}`;
  return differs && !Array.isArray(this) ? Reflect.get(JSON, "rawJSON")(written.source) : value;
}

/** @type {(layer: string, feature: Feature) => Promise<unknown>} */
export const putFeature = (layer, feature) =>
  call(`${pathOf(layer)}/features`, {}, { method: "POST", body: JSON.stringify(feature) });

/** @type {(layer: string, zone: Feature) => Promise<unknown>} */
export const createZones = (layer, zone) =>
  call(pathOf(layer), { kind: "zones" }, { method: "PUT", body: JSON.stringify(zone) });

/** @type {(layer: Layer, id: string, json: string) => Promise<unknown>} */
export const patchFeature = (layer, id, json) =>
  call(
    `${pathOf(layer.name)}/features/${encodeURIComponent(id)}`,
    {},
    { method: "PATCH", body: json },
  );

/** @type {(layer: Layer, id: string) => Promise<unknown>} */
export const deleteFeature = (layer, id) =>
  call(`${pathOf(layer.name)}/features/${encodeURIComponent(id)}`, {}, { method: "DELETE" });
