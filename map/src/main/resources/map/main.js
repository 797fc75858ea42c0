// Ties the page's parts together.
import { showAge } from "./age.js";
import { listFeatures, listLayers, queryOf } from "./api.js";
import { Atlas } from "./atlas.js";
import { History } from "./charts.js";
import { Editor } from "./editor.js";
import { compareEncodings } from "./encodings.js";
import { FeatureDrawing } from "./features.js";
import { Fences } from "./fences.js";
import { Fleet } from "./fleet.js";
import { ringsOf } from "./geometry.js";
import { coalesced, complain, counted, element, hint, input, log, write } from "./page.js";
import { flash } from "./scopes.js";
import { Traveller } from "./traveller.js";
import { drawGrid, lacksCells, latLngOf, map, positionOf } from "./view.js";

/**
 * @import {Layer, Query} from "./api.js"
 * @import {Change} from "./scopecast.js"
 */

const address = new URLSearchParams(location.search);

/** @type {Layer | null} */
let chosen = null;
/** @type {Query | null} */
let query = null;
let where = "";
/** @type {unknown} */
let compared;
let revision = 0;
let clickedFeature = false;
let chartsFleet = true;

const traveller = new Traveller(
  (change) => atlas.scopes.length || onChange(change, traveller.scopes.length),
  () => traveller.answer?.scope !== compared && compare(),
);
/** @type {Atlas} */
const atlas = new Atlas((change) => onChange(change, atlas.scopes.length));
const editor = new Editor();
const fences = new Fences(traveller.client);
const fleet = new Fleet();
const histories = { fleet: new History("Requests"), marker: new History("Bytes") };
const features = new FeatureDrawing((feature) => {
  clickedFeature = true;
  if (!editor.isPlacing && !fences.drawing) {
    editor.select(feature);
  }
});

const compare = coalesced(() => {
  compared = traveller.answer?.scope;
  return compareEncodings(chosen, traveller.position);
});

const refresh = coalesced(async () => {
  const layers = await listLayers();
  const askable = layers.filter((layer) => layer.kind !== "scopes");
  const next =
    askable.find((layer) => layer.name === (address.get("layer") ?? chosen?.name)) ??
    askable.find((layer) => layer.kind === "points") ??
    askable[0] ??
    null;
  revision = layers.reduce((latest, layer) => Math.max(latest, layer.revision), 0);
  listChoices(askable, next);
  showAge(next?.following);
  if (next?.name !== chosen?.name || next?.kind !== chosen?.kind) {
    await choose(next);
  }
  fences.follow(layers);
  await features.show(layers, chosen, where);
  // With a greater k, most scopes hold no site by which to find them.
  const hasAtlas = input("show-scopes").checked && query?.kind === "nearest" && query.k === 1;
  atlas.cover(hasAtlas ? query : null, features.sites);
  hint(currentHint());
});

/**
 * @param {Layer[]} layers
 * @param {Layer | null} selected
 */
function listChoices(layers, selected) {
  const select = /** @type {HTMLSelectElement} */ (element("layer"));
  // Rebuilding the list would close it under the user's pointer.
  if (
    `${[...select.options].map((option) => option.value)}` !==
    `${layers.map((layer) => layer.name)}`
  ) {
    select.replaceChildren(
      ...layers.map((layer) => new Option(`${layer.name} (${layer.kind})`, layer.name)),
    );
    select.value = selected?.name ?? "";
  }
}

/** @param {Layer | null} layer */
async function choose(layer) {
  const isFirst = !chosen;
  const sample =
    layer && (await listFeatures(layer.distribution ?? layer.name, [-180, -90, 180, 90], 500));
  const corners = (sample?.features ?? []).flatMap(({ geometry }) =>
    geometry ? ringsOf(geometry)[0].map(latLngOf) : [],
  );
  chosen = layer;
  editor.follow(layer);
  input("where").value = (isFirst && address.get("where")) || "";
  input("k").value = (isFirst && address.get("k")) || "1";
  input("where").disabled = !layer || layer.kind === "values";
  input("k").disabled = layer?.kind !== "points";
  const bounds = L.latLngBounds(corners);
  let { position } = traveller;
  if (corners.length && (isFirst || !bounds.pad(0.1).contains(latLngOf(position)))) {
    map.fitBounds(bounds, { padding: [24, 24], maxZoom: 15, animate: false });
    const middle = bounds.getCenter();
    const closest = corners.reduce((a, b) => (a.distanceTo(middle) < b.distanceTo(middle) ? a : b));
    // A little aside, so that the marker does not hide a feature.
    position = positionOf(map.unproject(map.project(closest).add([12, -12])));
  }
  await ask(position);
}

/** Takes up the filter and k, unless the server refuses them. */
async function ask(position = traveller.position) {
  const typed = input("where").disabled ? "" : input("where").value.trim();
  const isSound =
    !chosen ||
    !typed ||
    (await listFeatures(chosen.name, [0, 0, 0, 0], 1, typed).then(Boolean, complain));
  input("where").ariaInvalid = `${!isSound}`;
  where = isSound ? typed : "";
  const k = input("k").checkValidity() ? input("k").valueAsNumber : 1;
  query = chosen && queryOf(chosen, where, k);
  traveller.follow(query, position);
  for (const [name, value] of Object.entries({ where, k: k > 1 ? `${k}` : "" })) {
    value ? address.set(name, value) : address.delete(name);
  }
  history.replaceState(null, "", `?${address}`);
}

function currentHint() {
  if (!chosen || fences.drawing) {
    return fences.hint || "No layers yet. Try: scopecast import FILE --layer NAME";
  }
  if (features.isSampled || atlas.isCrowded || lacksCells()) {
    const lacking = atlas.isCrowded ? "scope" : "cell";
    return `Zoom in to see every ${features.isSampled ? "feature" : lacking}.`;
  }
  return traveller.client.stats.hits > 3 ? "" : "Drag the marker. Click a feature to edit it.";
}

/**
 * @param {Change} change
 * @param {number} kept How many scopes it has left.
 */
function onChange({ revision: changed, places, outdated }, kept) {
  const boxes = places
    .filter(({ layer }) => layer === chosen?.name)
    .flatMap((place) => place.boxes);
  if (boxes.length) {
    flash(outdated, boxes);
    log(
      "reports",
      `Revision ${counted(changed)} invalidated ${outdated.length} of ${outdated.length + kept} scopes`,
    );
    refresh();
  }
}

function drawPanel() {
  const picture = chartsFleet ? fleet.picture : null;
  write(
    "charted",
    picture
      ? `${counted(picture.count)} clients, ${counted(picture.wrong)} wrong answers`
      : "The marker's traffic",
  );
  write("chart-switch", picture ? "Marker" : "Fleet");
  element("chart-switch").hidden = !fleet.picture;
  histories[picture ? "fleet" : "marker"].draw();
  write(
    "link",
    traveller.isStale ? "no reports" : `revision ${counted(revision)}`,
    traveller.isStale ? "offline" : "hit",
  );
}

map.on("moveend", refresh).on("moveend", drawGrid);
map.on("click", ({ latlng }) => {
  if (fences.drawing) {
    fences.addCorner(latlng);
    hint(currentHint());
  } else if (editor.isPlacing) {
    editor.addAt(latlng);
  } else if (!clickedFeature) {
    traveller.moveTo(positionOf(latlng));
  }
  clickedFeature = false;
});
element("layer").onchange = () => {
  address.set("layer", input("layer").value);
  refresh();
};
element("query").onchange = () => ask().then(refresh);
element("show-scopes").onchange = refresh;
element("show-cells").onchange = () => drawGrid().then(refresh);
element("compare").onchange = compare;
element("answer-bytes").oninput = compare;
element("chart-switch").onclick = () => {
  chartsFleet = !chartsFleet;
  drawPanel();
};
element("legend").toggleAttribute("open", innerWidth > 760);
setInterval(() => {
  histories.marker.add(traveller.sample());
  if (fleet.picture) {
    histories.fleet.add({
      ...fleet.picture,
      sent: fleet.picture.requests,
      polled: fleet.picture.queries,
    });
  }
  drawPanel();
  // The clients hear only of what their caches depend on, and the page shows all of a layer.
  if (!document.hidden) {
    refresh();
  }
}, 1000);

await refresh();
fleet.follow();
