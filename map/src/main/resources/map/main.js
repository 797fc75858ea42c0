// Ties the page's parts together.
import { showAge } from "./age.js";
import { listFeatures, listLayers } from "./api.js";
import { Atlas } from "./atlas.js";
import { History } from "./charts.js";
import { Editor } from "./editor.js";
import { compareEncodings } from "./encodings.js";
import { FeatureDrawing } from "./features.js";
import { Fleet } from "./fleet.js";
import { metersBetween, ringsOf } from "./geometry.js";
import { coalesced, counted, create, element, hint, input, write } from "./page.js";
import { Reports } from "./reports.js";
import { flash } from "./scopes.js";
import { Traveller } from "./traveller.js";
import { drawGrid, drawOwnCell, lacksCells, latLngOf, map, positionOf } from "./view.js";

/** @import {Answer, Layer, Report} from "./api.js" */

const MAX_LOGGED_REPORTS = 5;

/** @type {Layer | null} */
let chosen = null;
/** @type {Answer | undefined} */
let compared;
let wantedName = new URLSearchParams(location.search).get("layer");
let clickedFeature = false;
let chartsFleet = true;

const reports = new Reports(onReport);
const traveller = new Traveller(reports, () => traveller.answer !== compared && compare());
const atlas = new Atlas(reports);
const editor = new Editor();
const fleet = new Fleet();
const histories = { fleet: new History(), marker: new History() };
const features = new FeatureDrawing((feature) => {
  clickedFeature = true;
  if (!editor.isPlacing) {
    editor.select(feature);
  }
});

const compare = coalesced(() => {
  compared = traveller.answer;
  return compareEncodings(chosen, traveller.position);
});

const refresh = coalesced(async () => {
  const layers = await listLayers();
  const askable = layers.filter((layer) => layer.kind !== "scopes");
  const next =
    askable.find((layer) => layer.name === (wantedName ?? chosen?.name)) ??
    askable.find((layer) => layer.kind === "points") ??
    askable[0] ??
    null;
  listChoices(askable, next);
  showAge(next?.following);
  if (next?.name !== chosen?.name || next?.kind !== chosen?.kind) {
    await choose(next);
  }
  await Promise.all([features.show(layers, chosen), drawGrid()]);
  atlas.cover(input("show-scopes").checked ? chosen : null, features.sites);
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
    geometry ? ringsOf(geometry)[0] : [],
  );
  chosen = layer;
  traveller.follow(layer);
  editor.follow(layer);
  const bounds = L.latLngBounds(corners.map(latLngOf));
  if (corners.length && (isFirst || !bounds.pad(0.1).contains(latLngOf(traveller.position)))) {
    map.fitBounds(bounds, { padding: [24, 24], maxZoom: 15, animate: false });
    const middle = positionOf(bounds.getCenter());
    const closest = corners.reduce((a, b) =>
      metersBetween(a, middle) < metersBetween(b, middle) ? a : b,
    );
    // A little aside, so that the marker does not hide a feature.
    traveller.moveTo(positionOf(map.unproject(map.project(latLngOf(closest)).add([12, -12]))));
  } else {
    traveller.moveTo(traveller.position);
  }
}

function currentHint() {
  if (!chosen) {
    return "No layers yet. Try: scopecast import FILE --layer NAME";
  }
  if (features.isSampled || atlas.isCrowded || lacksCells()) {
    const lacking = atlas.isCrowded ? "scope" : "cell";
    return `Zoom in to see every ${features.isSampled ? "feature" : lacking}.`;
  }
  return traveller.totals.hits ? "" : "Drag the marker. Click a feature to edit it.";
}

/** @param {Report} report */
function onReport(report) {
  const idsOf = (/** @type {Answer[]} */ answers) =>
    new Set(answers.map((answer) => JSON.stringify(answer.features.map((feature) => feature.id))))
      .size;
  const held = idsOf([...atlas.answers, ...traveller.answers]);
  const dropped = [...atlas.obey(report), ...traveller.obey(report)];
  const boxes = report.changes
    .filter((change) => change.layer_id === chosen?.layer_id)
    .flatMap((change) => change.boxes);
  flash(dropped, boxes);
  if (report.reset || boxes.length) {
    const log = element("reports");
    const line = create(
      "li",
      `Revision ${counted(report.revision)} invalidated ${idsOf(dropped)} of ${held} scopes`,
    );
    log.replaceChildren(
      line,
      ...[...log.querySelectorAll("li:not(.quiet)")].slice(0, MAX_LOGGED_REPORTS - 1),
    );
  }
  if (reports.cell) {
    drawOwnCell(reports.cell);
  }
  refresh();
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
  const fresh = reports.isFresh();
  write(
    "link",
    fresh ? `revision ${counted(reports.revision)}` : "no reports",
    fresh ? "hit" : "changed",
  );
}

map.on("moveend", refresh);
map.on("click", ({ latlng }) => {
  if (editor.isPlacing) {
    editor.addAt(latlng);
  } else if (!clickedFeature) {
    traveller.moveTo(positionOf(latlng));
  }
  clickedFeature = false;
});
element("layer").onchange = () => {
  wantedName = input("layer").value;
  history.replaceState(null, "", `?${new URLSearchParams({ layer: wantedName })}`);
  refresh();
};
element("show-scopes").onchange = refresh;
element("show-cells").onchange = refresh;
element("compare").onchange = compare;
element("answer-bytes").oninput = compare;
element("chart-switch").onclick = () => {
  chartsFleet = !chartsFleet;
  drawPanel();
};
setInterval(() => {
  histories.marker.add(traveller.totals);
  if (fleet.picture) {
    histories.fleet.add(fleet.picture);
  }
  drawPanel();
}, 1000);

await refresh();
reports.moveTo(traveller.position);
fleet.follow();
