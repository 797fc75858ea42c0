import { createZones, listLayers, putFeature } from "./api.js";
import { complain, element, log, nameOf, write } from "./page.js";
import { map, positionOf } from "./view.js";

/**
 * @import {Geometry, Layer} from "./api.js"
 * @import {GeofenceWatch, Scopecast} from "./scopecast.js"
 */

/** The layer of zones into which fences are drawn. The first one makes it. */
export const FENCES = "fences";

const MARGIN_METERS = 10;
const DWELL_MILLIS = 5000;
const VERBS = { enter: "Entered", dwell: "Stayed 5 s in", exit: "Left" };
const LABELS = { circle: "Circle", polygon: "Polygon" };

/** Draws circles and polygons as fences, and lists the marker's events. */
export class Fences {
  /** @type {"circle" | "polygon" | null} */
  drawing = null;

  #client;
  /** @type {L.LatLng[]} */
  #corners = [];
  #sketch = L.layerGroup().addTo(map);
  /** @type {Layer | undefined} */
  #layer;
  /** @type {GeofenceWatch | undefined} */
  #watch;

  /** @param {Scopecast} client */
  constructor(client) {
    this.#client = client;
    for (const shape of /** @type {const} */ (["circle", "polygon"])) {
      element(shape).onclick = () => {
        if (this.drawing === "polygon" && this.#corners.length > 2) {
          this.#save(
            {
              type: "Polygon",
              coordinates: [[...this.#corners, this.#corners[0]].map(positionOf)],
            },
            {},
          );
        }
        this.#begin(this.drawing === shape ? null : shape);
      };
    }
    map.on("mousemove", ({ latlng }) => this.#drawSketch(latlng));
    addEventListener("keydown", ({ key }) => key === "Escape" && this.#begin(null));
  }

  get hint() {
    if (this.drawing === "circle") {
      return this.#corners.length ? "Click the circle's edge." : "Click the circle's centre.";
    }
    return this.drawing ? "Click each corner, and then press Finish." : "";
  }

  /** @param {Layer[]} layers */
  follow(layers) {
    this.#layer = layers.find(({ name }) => name === FENCES);
    if (this.#layer?.kind !== "zones") {
      this.#watch?.close();
      this.#watch = undefined;
      return;
    }
    this.#watch ??= this.#client.geofence(
      FENCES,
      ({ kind, zone, time }) =>
        log("events", `${time.toLocaleTimeString("en-GB")} ${VERBS[kind]} ${nameOf(zone)}`),
      { margin: MARGIN_METERS, dwell: DWELL_MILLIS, onError: complain },
    );
  }

  /** @param {L.LatLng} place */
  addCorner(place) {
    const [center] = this.#corners;
    this.#corners.push(place);
    this.#drawSketch(place);
    if (this.drawing === "circle" && center) {
      this.#save(
        { type: "Point", coordinates: positionOf(center) },
        { radius: Math.ceil(center.distanceTo(place)) },
      );
      this.#begin(null);
    }
  }

  /** @param {"circle" | "polygon" | null} shape */
  #begin(shape) {
    this.drawing = shape;
    this.#corners = [];
    this.#sketch.clearLayers();
    for (const [id, label] of Object.entries(LABELS)) {
      element(id).ariaPressed = `${id === shape}`;
      write(id, id !== shape ? label : shape === "polygon" ? "Finish" : "Cancel");
    }
    element("map").classList.toggle("drawing", shape !== null);
  }

  /** @param {L.LatLng} pointer */
  #drawSketch(pointer) {
    const [first] = this.#corners;
    const style = { pane: "scopes", className: "sketch", interactive: false };
    if (first) {
      this.#sketch.clearLayers();
      this.#sketch.addLayer(
        this.drawing === "circle"
          ? L.circle(first, { ...style, radius: first.distanceTo(pointer) })
          : L.polygon([...this.#corners, pointer], style),
      );
    }
  }

  /**
   * @param {Geometry} geometry
   * @param {Record<string, unknown>} properties
   */
  #save(geometry, properties) {
    const name = `Fence ${(this.#layer?.features ?? 0) + 1}`;
    const fence = {
      type: /** @type {const} */ ("Feature"),
      id: `map-${Date.now().toString(36)}`,
      geometry,
      properties: { name, ...properties },
    };
    // Making the layer would replace one that has only just been made, so the list is read anew.
    listLayers()
      .then((layers) => (layers.some(({ name }) => name === FENCES) ? putFeature : createZones))
      .then((save) => save(FENCES, fence))
      .catch(complain);
  }
}
