import { deleteFeature, patchFeature, putFeature } from "./api.js";
import { ringsOf } from "./geometry.js";
import { complain, element, input, nameOf, write } from "./page.js";
import { changedProperties, showProperties } from "./properties.js";
import { latLngOf, map, positionOf } from "./view.js";

/** @import {Feature, Geometry, Layer, Position} from "./api.js" */

const NEW_ZONE_PIXELS = 36;

/** Adds, moves, changes and deletes features. The map shows the result when the report of it comes. */
export class Editor {
  /** Whether the next click on the map adds a feature. */
  isPlacing = false;

  /** @type {Layer | null} */
  #layer = null;
  /** @type {Feature | null} */
  #selected = null;
  #handle = L.marker([0, 0], {
    draggable: true,
    zIndexOffset: 1000,
    title: "Drag to move this feature",
    icon: L.divIcon({ className: "handle", iconSize: [26, 26] }),
  });

  constructor() {
    element("add").onclick = () => this.#setPlacing(!this.isPlacing);
    element("deselect").onclick = () => this.select(null);
    element("delete").onclick = () => this.#delete();
    element("selection-form").onsubmit = (event) => {
      event.preventDefault();
      this.#patch(`{"properties":${changedProperties()}}`, null);
    };
    this.#handle.on("dragend", () => this.#move());
  }

  /** @param {Layer | null} layer */
  follow(layer) {
    this.#layer = layer?.kind === "points" || layer?.kind === "zones" ? layer : null;
    input("add").disabled = !this.#layer;
    this.#setPlacing(false);
    this.select(null);
  }

  /** @param {Feature | null} feature */
  select(feature) {
    this.#selected = feature;
    element("selection").hidden = !feature || !this.#layer;
    this.#handle.remove();
    if (feature && this.#layer) {
      write("selection-name", nameOf(feature));
      write("selection-id", feature.id);
      showProperties(feature.properties);
      if (feature.geometry) {
        this.#handle.setLatLng(anchorOf(feature.geometry)).addTo(map);
      }
    }
  }

  /** @param {L.LatLng} place */
  addAt(place) {
    this.#setPlacing(false);
    /** @type {Geometry} */
    const geometry =
      this.#layer?.kind === "zones"
        ? { type: "Polygon", coordinates: [hexagonAround(place)] }
        : { type: "Point", coordinates: positionOf(place) };
    this.#put({
      type: "Feature",
      id: `map-${Date.now().toString(36)}`,
      geometry,
      properties: { name: "Added on the map" },
    });
  }

  #move() {
    if (this.#selected?.geometry) {
      const geometry = moved(this.#selected.geometry, this.#handle.getLatLng());
      this.#patch(JSON.stringify({ geometry }), { ...this.#selected, geometry });
    }
  }

  /**
   * @param {string} json
   * @param {Feature | null} selectedAfter
   */
  #patch(json, selectedAfter) {
    if (this.#layer && this.#selected) {
      this.#settle(patchFeature(this.#layer, this.#selected.id, json), selectedAfter);
    }
  }

  /**
   * @param {Promise<unknown>} edit
   * @param {Feature | null} selectedAfter
   */
  #settle(edit, selectedAfter) {
    edit.then(
      () => this.select(selectedAfter),
      (failure) => {
        complain(failure);
        if (this.#selected?.geometry) {
          this.#handle.setLatLng(anchorOf(this.#selected.geometry));
        }
      },
    );
  }

  /** @param {Feature} feature */
  #put(feature) {
    if (this.#layer) {
      this.#settle(putFeature(this.#layer.name, feature), feature);
    }
  }

  #delete() {
    if (this.#layer && this.#selected) {
      this.#settle(deleteFeature(this.#layer, this.#selected.id), null);
    }
  }

  /** @param {boolean} placing */
  #setPlacing(placing) {
    this.isPlacing = placing;
    element("add").ariaPressed = `${placing}`;
    write("add", placing ? "Click the map" : "Add a feature");
    element("map").classList.toggle("placing", placing);
  }
}

/** @param {Geometry} geometry */
const anchorOf = (geometry) => L.latLngBounds(ringsOf(geometry)[0].map(latLngOf)).getCenter();

/** @type {(geometry: Geometry, to: L.LatLng) => Geometry} */
function moved(geometry, to) {
  const from = anchorOf(geometry);
  /** @type {(rings: Position[][]) => Position[][]} */
  const shifted = (rings) =>
    rings.map((ring) =>
      ring.map(([lon, lat]) => [lon + to.lng - from.lng, lat + to.lat - from.lat]),
    );
  switch (geometry.type) {
    case "Point":
      return { type: "Point", coordinates: positionOf(to) };
    case "LineString":
      return { type: "LineString", coordinates: shifted([geometry.coordinates])[0] };
    case "MultiLineString":
    case "Polygon":
      return { type: geometry.type, coordinates: shifted(geometry.coordinates) };
    default:
      return { type: "MultiPolygon", coordinates: geometry.coordinates.map(shifted) };
  }
}

/** @param {L.LatLng} center */
function hexagonAround(center) {
  return [0, 1, 2, 3, 4, 5, 0].map((corner) => {
    const angle = (-corner * Math.PI) / 3;
    const offset = L.point(Math.cos(angle), Math.sin(angle)).multiplyBy(NEW_ZONE_PIXELS);
    return positionOf(map.unproject(map.project(center).add(offset)));
  });
}
