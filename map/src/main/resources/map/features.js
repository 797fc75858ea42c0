import { listFeatures } from "./api.js";
import { FENCES } from "./fences.js";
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
   * @param {string} where The features that fail it are dimmed.
   */
  async show(layers, chosen, where) {
    const front = layers.filter((layer) => layer.name === (chosen?.distribution ?? chosen?.name));
    const zones = layers.filter((layer) => layer.kind === "zones");
    const back = [
      ...zones.filter(({ name }) => name !== FENCES).slice(0, MAX_BACKDROPS),
      ...zones.filter(({ name }) => name === FENCES),
    ];
    const next = new Map();
    for (const [index, layer] of [...front, ...back].entries()) {
      const isFront = index < front.length;
      const key = JSON.stringify([layer.name, layer.revision, isFront && where, boxInView()]);
      next.set(
        key,
        this.#drawn.get(key) ?? (await this.#fetch(layer, isFront, isFront ? where : "")),
      );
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
   * @param {string} where
   */
  async #fetch(layer, isFront, where) {
    const { features, matched } = await listFeatures(layer.name, boxInView(), MAX_DRAWN, where);
    // Of a sample of those that pass, it cannot be told which others fail.
    const all =
      where && matched === features.length
        ? (await listFeatures(layer.name, boxInView(), MAX_DRAWN)).features
        : [];
    const passing = new Set(features.map(({ id }) => id));
    if (isFront) {
      this.isSampled = matched > features.length;
      this.sites = features.flatMap(({ geometry }) =>
        layer.kind === "points" && geometry?.type === "Point" ? [geometry.coordinates] : [],
      );
    }
    const style = this.#styleOf(layer, isFront);
    const dimmed = { ...style, opacity: 0.25, fillColor: color("dimmed") };
    return L.layerGroup([
      ...all
        .filter(({ id }) => !passing.has(id))
        .flatMap((feature) => this.#draw(feature, layer, dimmed)),
      ...features.flatMap((feature) => this.#draw(feature, layer, style)),
    ]);
  }

  /** @type {(layer: Layer, isFront: boolean) => L.PathOptions} */
  #styleOf = (layer, isFront) => {
    if (isFront) {
      return { renderer: this.#front, color: color("scope"), fillColor: color("site"), weight: 1 };
    }
    const outline =
      layer.name === FENCES
        ? {
            renderer: this.#front,
            color: color("fence"),
            fillColor: color("fence"),
            weight: 2,
            fillOpacity: 0.1,
          }
        : {
            renderer: this.#back,
            color: color("border"),
            fillColor: color("land"),
            weight: 0.7,
            fillOpacity: 1,
          };
    return { ...outline, interactive: false };
  };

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
      : L.circleMarker(center, { ...style, radius: 2.6, stroke: false, fillOpacity: 0.9 });
  }
  const rings = ringsOf(geometry).map((ring) => ring.map(latLngOf));
  return geometry.type.endsWith("LineString")
    ? L.polyline(rings, { ...style, weight: 3 })
    : L.polygon(rings, outlined);
}
