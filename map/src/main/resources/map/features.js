import { listFeatures } from "./api.js";
import { ringsOf } from "./geometry.js";
import { color, create, nameOf } from "./page.js";
import { boxInView, latLngOf, map } from "./view.js";

/** @import {Feature, Geometry, Layer, Position} from "./api.js" */

const MAX_DRAWN = 4000;
const MAX_BACKDROPS = 3;

/** The features in view: those of the chosen layer, over the other layers of zones as land. */
export class FeatureDrawing {
  /** @type {Position[]} */
  sites = [];
  /** Whether the chosen layer has more features in view than are drawn. */
  isSampled = false;

  #onSelect;
  #front = L.canvas({ pane: "features", tolerance: 6 });
  #back = L.canvas({ pane: "land" });
  /** @type {Map<string, L.LayerGroup>} Drawings, by all that they depend on. */
  #drawn = new Map();

  /** @param {(feature: Feature) => void} onSelect */
  constructor(onSelect) {
    this.#onSelect = onSelect;
  }

  /**
   * Fetches what has changed since the last time.
   * @param {Layer[]} layers
   * @param {Layer | null} chosen
   */
  async show(layers, chosen) {
    const front = layers.filter((layer) => layer.name === (chosen?.distribution ?? chosen?.name));
    const back = layers.filter((layer) => layer.kind === "zones").slice(0, MAX_BACKDROPS);
    const next = new Map();
    for (const [index, layer] of [...front, ...back].entries()) {
      const isFront = index < front.length;
      const key = JSON.stringify([layer.name, layer.revision, isFront, boxInView()]);
      next.set(key, this.#drawn.get(key) ?? (await this.#fetch(layer, isFront)));
    }
    for (const [key, drawing] of this.#drawn) {
      if (!next.has(key)) {
        drawing.remove();
      }
    }
    for (const drawing of next.values()) {
      drawing.addTo(map);
    }
    this.#drawn = next;
  }

  /**
   * @param {Layer} layer
   * @param {boolean} isFront
   */
  async #fetch(layer, isFront) {
    const { features, matched } = await listFeatures(layer.name, boxInView(), MAX_DRAWN);
    if (isFront) {
      this.isSampled = matched > features.length;
      this.sites = features.flatMap(({ geometry }) =>
        layer.kind === "points" && geometry?.type === "Point" ? [geometry.coordinates] : [],
      );
    }
    /** @type {L.PathOptions} */
    const style = isFront
      ? { renderer: this.#front, color: color("scope"), fillColor: color("site"), weight: 1 }
      : {
          renderer: this.#back,
          color: color("border"),
          fillColor: color("land"),
          weight: 0.7,
          fillOpacity: 1,
          interactive: false,
        };
    return L.layerGroup(features.flatMap((feature) => this.#draw(feature, layer, style)));
  }

  /**
   * @param {Feature} feature
   * @param {Layer} layer
   * @param {L.PathOptions} style
   * @returns {L.Path[]}
   */
  #draw(feature, layer, style) {
    const { geometry } = feature;
    if (!geometry) {
      return [];
    }
    const path = pathOf(
      geometry,
      layer.kind === "zones" ? Number(feature.properties.radius) : 0,
      style,
    );
    // Leaflet would take a string for HTML.
    path.bindTooltip(() => create("span", nameOf(feature)), { sticky: true, direction: "top" });
    path.on("click", () => this.#onSelect(feature));
    return [path];
  }
}

/**
 * A corridor is drawn as its line.
 * @param {Geometry} geometry
 * @param {number} radius in metres, for a circle
 * @param {L.PathOptions} style
 * @returns {L.Path}
 */
function pathOf(geometry, radius, style) {
  const outlined = { fillOpacity: 0.02, ...style };
  if (geometry.type === "Point") {
    const center = latLngOf(geometry.coordinates);
    return radius > 0
      ? L.circle(center, { ...outlined, radius })
      : L.circleMarker(center, { ...style, radius: 2.2, stroke: false, fillOpacity: 0.9 });
  }
  const rings = ringsOf(geometry).map((ring) => ring.map(latLngOf));
  return geometry.type.endsWith("LineString")
    ? L.polyline(rings, { ...style, weight: 3 })
    : L.polygon(rings, outlined);
}
