import assert from "node:assert/strict";
import { execFile } from "node:child_process";

import { readFileSync } from "node:fs";

import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { startNetwork } from "../../../../conformance/network.js";
import { sample, startServer } from "../../../../conformance/server.js";
import { Client } from "../../../../examples/node/client.js";

const TOKEN = "a-token-for-the-node-example-tests";
const SAN_FRANCISCO = { lon: -122.42, lat: 37.77 };
const LOS_ANGELES = { lon: -118.24, lat: 34.05 };
const SAN_DIEGO = { lon: -117.16, lat: 32.72 };
// Longer than any test, so that expiry cannot do the work of a report.
const PATIENT = { maxStalenessMillis: 120_000 };

let server;

before(async () => {
  server = await startServer({
    SCOPECAST_AUTH_WRITE_TOKENS: TOKEN,
    SCOPECAST_TOKEN: TOKEN,
    SCOPECAST_CELL_REPORT_INTERVAL: "200ms",
  });
  await Promise.all([
    server.run("import", sample("airports.csv"), "--layer=airports"),
    server.run("import", sample("airports.csv"), "--layer=edited"),
    server.run("import", sample("counties.geojson"), "--layer=counties"),
  ]);
});

after(() => server?.stop());

function open(t, options = {}, address = server.address) {
  const client = new Client(address, { token: TOKEN, ...options });
  t.after(() => client.close());
  return client;
}

const ids = ({ features }) => features.map(({ id }) => id);

const put = (id, { lon, lat }) =>
  server.run("put", "--layer=edited", `--id=${id}`, `--lon=${lon}`, `--lat=${lat}`);

async function eventually(what, holds) {
  const deadline = Date.now() + 8000;
  while (!(await holds())) {
    assert.ok(Date.now() < deadline, `timed out waiting until ${what}`);
    await sleep(20);
  }
}

const nearestBecomes = (client, position, id) =>
  eventually(`${id} is nearest`, async () => {
    return ids(await client.nearest("edited", position))[0] === id;
  });

async function startLink(t) {
  const network = await startNetwork(() => server.address);
  t.after(() => network.close());
  return network;
}

function* randomDrive(seed, fixes) {
  let { lon, lat } = { lon: -121.5, lat: 37.8 };
  let heading = 0;
  let state = seed;
  for (let fix = 0; fix < fixes; fix++) {
    state = (state * 48271) % 2147483647;
    heading += (state / 2147483647 - 0.5) * 0.6;
    lon += 0.004 * Math.sin(heading);
    lat += 0.004 * Math.cos(heading);
    yield { lon, lat };
  }
}

function unitVector({ lon, lat }) {
  const [east, north] = [lon, lat].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

const airports = readFileSync(sample("airports.csv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(","))
  .map((cells) => ({ id: cells[0], at: unitVector({ lon: +cells.at(-2), lat: +cells.at(-1) }) }));

// Chords rank as great circles do, and share no arithmetic with the client.
function bruteForce(position, k) {
  const here = unitVector(position);
  return airports
    .map(({ id, at }) => ({ id, chord: Math.hypot(...at.map((x, axis) => x - here[axis])) }))
    .sort((a, b) => a.chord - b.chord || (a.id < b.id ? -1 : 1))
    .slice(0, k)
    .map(({ id }) => id);
}

for (const k of [1, 3]) {
  test(`the nearest ${k} along a drive match brute force, mostly from the cache`, async (t) => {
    const client = open(t);
    const fixes = 1000;
    const distinct = new Set();
    let hits = 0;
    for (const position of randomDrive(2026 + k, fixes)) {
      const result = await client.nearest("airports", position, k);
      assert.deepEqual(ids(result), bruteForce(position, k), JSON.stringify(position));
      distinct.add(ids(result).join());
      if (result.cached) hits++;
    }
    t.diagnostic(`${hits} hits, ${distinct.size} answers, ${client.handoffs} handoffs`);
    assert.ok(hits > 0.8 * fixes);
    assert.ok(distinct.size > 5);
    assert.ok(client.handoffs > 0);
  });
}

test("a zone is right, and cached within its border only", async (t) => {
  const client = open(t);
  const countyAt = async (lon, lat) => {
    const { features, cached } = await client.zones("counties", { lon, lat });
    return [
      features.map(({ properties }) => properties.find(({ name }) => name === "name").text),
      cached,
    ];
  };
  assert.deepEqual(await countyAt(-121.89, 37.34), [["Santa Clara"], false]);
  assert.deepEqual(await countyAt(-121.88, 37.33), [["Santa Clara"], true]);
  assert.deepEqual(await countyAt(-121.77, 37.68), [["Alameda"], false]);
  assert.deepEqual(await countyAt(-126, 37), [[], false]);
});

test("a report replaces the answer near an edit, and leaves a far one", async (t) => {
  const client = open(t, PATIENT);
  await client.nearest("edited", LOS_ANGELES);
  await client.nearest("edited", SAN_FRANCISCO);
  assert.ok((await client.nearest("edited", SAN_FRANCISCO)).cached);

  await put("helipad", SAN_FRANCISCO);
  await nearestBecomes(client, SAN_FRANCISCO, "helipad");

  assert.ok((await client.nearest("edited", LOS_ANGELES)).cached);
});

test("an edit that was missed offline is caught up with after a handoff", async (t) => {
  const link = await startLink(t);
  const client = open(t, PATIENT, link.address);
  await client.nearest("edited", SAN_DIEGO);
  await client.nearest("edited", SAN_FRANCISCO);
  const { handoffs } = client;
  const [closest, runnerUp] = bruteForce(SAN_DIEGO, 2);

  link.set("down");
  assert.ok((await client.nearest("edited", SAN_FRANCISCO)).cached);
  await server.run("delete", "--layer=edited", `--id=${closest}`);
  assert.ok((await client.nearest("edited", SAN_DIEGO)).cached);
  link.set("up");

  await nearestBecomes(client, SAN_DIEGO, runnerUp);
  assert.ok((await client.nearest("edited", SAN_FRANCISCO)).cached);
  assert.ok(client.handoffs > handoffs);
});

test("scopes and reports reach across the antimeridian", async (t) => {
  const client = open(t, PATIENT);
  const [west, east] = [179.99, -179.99].map((lon) => ({ lon, lat: -17 }));
  await put("taveuni", { lon: -179.8, lat: -17 });
  await nearestBecomes(client, east, "taveuni");
  const across = await client.nearest("edited", west);
  assert.deepEqual([ids(across), across.cached], [["taveuni"], true]);

  await put("buoy", { lon: -179.95, lat: -17 });
  await nearestBecomes(client, west, "buoy");
});

test("offline, the cache stops answering at the staleness bound", async (t) => {
  const link = await startLink(t);
  const client = open(t, { maxStalenessMillis: 1500, timeoutMillis: 1000 }, link.address);
  const ask = () => client.nearest("airports", SAN_FRANCISCO);
  await ask();
  link.set("down");
  assert.ok((await ask()).cached);
  await assert.rejects(
    eventually("it refuses", async () => !(await ask())),
    /no fresh answer|DEADLINE_EXCEEDED/,
  );
});

test("a connection that dies silently is replaced", async (t) => {
  const link = await startLink(t);
  const client = open(t, { maxStalenessMillis: 1500 }, link.address);
  await client.nearest("airports", SAN_FRANCISCO);
  link.set("silent");
  link.set("up");
  const nearby = { lon: -122.22, lat: 37.72 };
  assert.deepEqual(
    ids(await client.nearest("airports", SAN_FRANCISCO, 2)),
    bruteForce(SAN_FRANCISCO, 2),
  );
  assert.deepEqual(ids(await client.nearest("airports", nearby)), ["OAK"]);
});

test("a full cache drops the least recently used answer", async (t) => {
  const client = open(t, { maxAnswers: 2 });
  const cached = [];
  for (const at of [SAN_DIEGO, LOS_ANGELES, SAN_DIEGO, SAN_FRANCISCO, SAN_DIEGO, LOS_ANGELES]) {
    cached.push((await client.nearest("airports", at)).cached);
  }
  assert.deepEqual(cached, [false, false, true, false, true, false]);
});

test("a refusal reaches the caller, and spoils no later query", async (t) => {
  const stranger = open(t, { token: undefined });
  await assert.rejects(stranger.nearest("airports", SAN_DIEGO), /UNAUTHENTICATED/);
  const client = open(t);
  await assert.rejects(client.nearest("airports", { lon: 0, lat: 91 }), /INVALID_ARGUMENT/);
  await assert.rejects(client.nearest("missing", SAN_DIEGO), /NOT_FOUND/);
  assert.deepEqual(ids(await client.nearest("airports", SAN_DIEGO)), bruteForce(SAN_DIEGO, 1));
});

test("drive.js prints each answer and its source", async () => {
  const script = fileURLToPath(new URL("../../../../examples/node/drive.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script, server.address], {
    env: { ...process.env, SCOPECAST_TOKEN: TOKEN },
    timeout: 15_000,
  });
  assert.match(stdout, /server SFO San Francisco/);
  assert.match(stdout, /cache +SJC San Jose/);
});
