// The live map in real Chromium. Screenshots go to system-tests/target.
import assert from "node:assert/strict";

import { once } from "node:events";
import { createServer } from "node:http";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { sample, startServer } from "../../../../conformance/server.js";
import { launchChromium } from "./chromium.js";

const SFO = [-122.3748433, 37.61900194];
const NEAR_SFO = [-122.41, 37.66];
const FRESNO = [-119.72, 36.77];

let server;
let browser;
let page;
let errors;

before(async () => {
  server = await startServer();
  await server.run("import", sample("airports.csv"), "--layer=airports");
  await server.run("import", sample("counties.geojson"), "--layer=counties");
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  await server?.stop();
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  errors = [];
  page.on("pageerror", (error) => errors.push(`${error}`));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => {
    if (new URL(request.url()).hostname !== "127.0.0.1") {
      errors.push(`the page asked for ${request.url()}`);
    }
  });
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(errors, []);
});

const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const count = async (selector) => Number(await page.textContent(selector));
const api = async (path, options) => (await fetch(new URL(path, server.map), options)).text();

const screenshot = (name) =>
  page.screenshot({ path: fileURLToPath(new URL(`../../../target/${name}.png`, import.meta.url)) });

async function open(layer) {
  await page.goto(`${server.map}?layer=${layer}`);
  await shows("#source", "asked the server");
}

const lookAt = (center, zoom) =>
  page.evaluate(
    async ([[lon, lat], level]) => {
      (await import("./map/view.js")).map.setView([lat, lon], level, { animate: false });
    },
    [center, zoom],
  );

const pixelOf = (position) =>
  page.evaluate(async ([lon, lat]) => {
    const { x, y } = (await import("./map/view.js")).map.latLngToContainerPoint([lat, lon]);
    return [x, y];
  }, position);

const click = async (position) => page.mouse.click(...(await pixelOf(position)));

async function drag(selector, to) {
  await page.hover(selector);
  await page.mouse.down();
  await page.mouse.move(...(await pixelOf(to)), { steps: 12 });
  await page.mouse.up();
}

test("the marker answers locally within its scope, and an edit invalidates only what is near", async () => {
  await open("airports");
  await lookAt([-121, 37.3], 8);
  await click([-119.68, 36.8]);
  await shows("#answer", "Fresno Yosemite");
  await lookAt(SFO, 11);
  await click(NEAR_SFO);
  await shows("#answer", "San Francisco International");

  const requests = await count("#marker-requests");
  await drag(".traveller", [-122.4, 37.7]);
  await shows("#source", "answered locally");
  assert.equal(await count("#marker-requests"), requests);
  await drag(".traveller", [-122.26, 37.72]);
  await shows("#answer", "Oakland");
  assert.equal(await count("#marker-requests"), requests + 1);
  await drag(".traveller", NEAR_SFO);
  await shows("#answer", "San Francisco International");

  await page.click("#add");
  await click([-122.43, 37.68]);
  await page.locator(".scope.dropped").first().waitFor({ state: "attached" });
  await screenshot("map-invalidated");
  await shows("#answer", "Added on the map");
  const [, dropped, held] = (await page.textContent("#reports li")).match(/(\d+) of (\d+)/);
  assert.ok(dropped > 0 && dropped < held / 2, `${dropped} of ${held}`);

  await drag(".handle", [-122.5, 37.74]);
  await shows("#answer", "San Francisco International");
  await click([-122.49, 37.72]);
  await shows("#answer", "Added on the map");
  await page.click("#delete");
  await shows("#answer", "San Francisco International");

  await lookAt(FRESNO, 10);
  await click([-119.68, 36.8]);
  await shows("#answer", "Fresno Yosemite");
  assert.equal(await page.textContent("#source"), "answered locally");
});

test("it shows cells, encodings and the emulator's clients, in a narrow window too", async () => {
  await page.setViewportSize({ width: 380, height: 760 });
  // A report comes while the first answer is on its way, and must not count as another query.
  await page.route("**/zone?*", (route) => setTimeout(() => route.continue(), 1500), { times: 1 });
  await open("counties");
  await shows("#link", "revision");
  assert.equal(await count("#marker-queries"), 1);
  await lookAt(FRESNO, 8);
  await page.check("#show-cells");
  await page.waitForFunction(() => document.querySelector(".cell").getAttribute("d").length > 2000);
  await page.check("#compare");
  await shows("#encodings .pe", "100.0 %");
  await shows("#encodings .ac", "circle");
  await shows("#encodings .ceb", "%");

  const fleet = server.run("emulate", "--layer=airports", "--duration=5s", `--map=${server.map}`);
  await shows("#charted", "100 clients, 0 wrong answers");
  await shows("#hit-ratio", "%");
  await screenshot("map-narrow");
  await fleet;
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
});

test("a feature's text stays text, and moving it changes no property", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const properties = `{"name":"${markup}","<b>":2.0,"big":123456789012345678}`;
  const geometry = '{"type":"Point","coordinates":[10,50]}';
  await api("v1/layers/odd", {
    method: "PUT",
    body: `{"type":"Feature","id":"<i>/1","geometry":${geometry},"properties":${properties}}`,
  });
  await open("odd");
  await shows("#answer", markup);
  await click([10.004, 50]);
  await page.mouse.move(...(await pixelOf([10, 50])));
  await shows(".leaflet-tooltip", markup);
  await click([10, 50]);
  assert.equal(await page.getByLabel("<b>").inputValue(), "2.0");
  assert.equal(await page.locator("img[src=x]").count(), 0);

  await drag(".handle", [10.002, 50.002]);
  await shows("#reports", "invalidated");
  const stored = await api("v1/layers/odd/features");
  assert.ok(stored.includes(properties) && !stored.includes("[10.0,50.0]"), stored);
});

test("a filter, k, an edited property and drawn fences all reach the marker", async () => {
  const station = (id, lon, bikes) => ({
    type: "Feature",
    id,
    geometry: { type: "Point", coordinates: [lon, 60] },
    properties: { name: id, bikes },
  });
  await server.call("PUT", "layers/bikes", {
    type: "FeatureCollection",
    features: [station("West", 10, 1), station("Middle", 10.02, 0), station("East", 10.05, 2)],
  });
  await open("bikes");
  await lookAt([10.025, 60], 13);
  await click([10.018, 60.003]);
  await shows("#answer", "Middle");
  await page.fill("#where", "bikes>0");
  await page.fill("#k", "2");
  await page.keyboard.press("Enter");
  await shows("#answer", "West, East");

  await click([10.02, 60]);
  await page.getByLabel("bikes", { exact: true }).fill("4");
  await page.click("#save");
  await shows("#answer", "Middle, West");

  await page.click("#circle");
  await click([10.01, 60.01]);
  await click([10.015, 60.01]);
  await shows("#layer", "fences");
  await page.click("#polygon");
  for (const corner of [
    [10.03, 60.005],
    [10.05, 60.005],
    [10.04, 60.015],
  ])
    await click(corner);
  await page.click("#polygon");
  await click([10.01, 60.01]);
  await shows("#events", "Entered Fence 1");
  await click([10.04, 60.009]);
  await shows("#events", "Left Fence 1");
  await shows("#events", "Entered Fence 2");
  await shows("#saved", "×");
});

test("a page of another site cannot write", async (t) => {
  const site = createServer((_, response) => response.end("Another site")).listen(0, "127.0.0.1");
  t.after(() => site.close());
  await once(site, "listening");
  const before = await api("v1/layers");
  const other = await browser.newPage();
  await other.goto(`http://127.0.0.1:${site.address().port}/`);
  const body = '{"type":"Feature","id":"x","geometry":{"type":"Point","coordinates":[0,0]}}';
  await other.evaluate(
    ([url, text]) => fetch(url, { method: "POST", mode: "no-cors", body: text }).then(() => {}),
    [`${server.map}v1/layers/airports/features`, body],
  );
  await other.close();
  assert.equal(await api("v1/layers"), before);
});

test("it asks for a token if the server wants one", async (t) => {
  const guarded = await startServer({ SCOPECAST_AUTH_WRITE_TOKENS: "w", SCOPECAST_TOKEN: "w" });
  t.after(() => guarded.stop());
  await guarded.run("import", sample("airports.csv"), "--layer=airports");
  await page.goto(guarded.map);
  await page.fill("#token", "w");
  await page.keyboard.press("Enter");
  await shows("#source", "asked the server");
  await page.goto("about:blank");
  errors = errors.filter((error) => !error.includes("401"));
});
