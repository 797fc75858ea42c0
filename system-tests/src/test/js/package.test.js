// The npm package as users get it: packed, installed in an empty folder, in Node.js and in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { home, sample, startServer } from "../../../../conformance/server.js";
import { launchChromium } from "./chromium.js";

const TOKEN = "t";
const HERE = { lon: -122.4, lat: 37.7 };
const folder = mkdtempSync(join(tmpdir(), "scopecast-"));
const module = join(folder, "node_modules/scopecast/dist/scopecast.js");

const site = createServer((request, response) => {
  const name = new URL(request.url, "http://site").pathname.slice(1) || "index.html";
  response.setHeader("Content-Type", name.endsWith(".js") ? "text/javascript" : "text/html");
  response.end(
    readFileSync(name === "scopecast.js" ? module : join(home, "examples/browser", name)),
  );
});
let server;
let Scopecast;

before(async () => {
  const npm = (...args) => `${execFileSync("npm", ["--silent", ...args], { cwd: folder })}`.trim();
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  npm("install", "--offline", npm("pack", join(home, "client-js")));
  writeFileSync(join(folder, "app.js"), 'export * from "scopecast";');
  ({ Scopecast } = await import(join(folder, "app.js")));
  await once(site.listen(0, "127.0.0.1"), "listening");
  server = await startServer({
    SCOPECAST_AUTH_ALLOWED_ORIGINS: `http://localhost:${site.address().port}`,
    SCOPECAST_CELL_REPORT_INTERVAL: "200ms",
  });
  await server.run("import", sample("airports.csv"), "--layer=airports");
});

after(async () => {
  site.close();
  await server?.stop();
  rmSync(folder, { recursive: true });
});

function open(t, options = {}) {
  const client = new Scopecast(server.map, options);
  t.after(() => client.close());
  client.moveTo(HERE);
  return client;
}

const point = (id, lon, lat, properties = {}) => ({
  type: "Feature",
  id,
  geometry: { type: "Point", coordinates: [lon, lat] },
  properties,
});
const fill = (layer, features, kind = "points") =>
  server.call("PUT", `layers/${layer}?kind=${kind}`, { type: "FeatureCollection", features });
const ids = ({ features }) => features.map(({ id }) => id);

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

// Chords share no arithmetic with the client.
function meters(...positions) {
  const [a, b] = positions.map((degrees) => {
    const [east, north] = degrees.map((each) => (each * Math.PI) / 180);
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  });
  return 2 * 6371008.8 * Math.asin(Math.hypot(...a.map((x, axis) => x - b[axis])) / 2);
}

for (const [name, [lon0, lat0]] of Object.entries({
  Oslo: [10.7, 59.9],
  "the antimeridian": [180, -16],
})) {
  test(`under edits near ${name}, every answer equals brute force at its revision`, async (t) => {
    const random = seeded(7);
    const wrapped = (lon) => (lon > 180 ? lon - 360 : lon);
    const anywhere = (id) =>
      point(id, wrapped(lon0 + (random() - 0.5) / 5), lat0 + (random() - 0.5) / 10, {
        bikes: Math.floor(random() * 3),
      });
    let state = Array.from({ length: 60 }, (_, i) => anywhere(`s${i}`));
    const history = new Map([[(await fill("random", state)).revision, state]]);
    const client = open(t, { cacheBytes: 200_000, freshness: 1500 });
    const queries = [
      { kind: "nearest" },
      { kind: "nearest", k: 3, where: "bikes>0", select: ["bikes"] },
      { kind: "nearest", k: 2, maxDistance: 900 },
      { kind: "within", radius: 1500 },
    ];
    let revision = 0;
    for (let fix = 0; fix < 300; fix++) {
      const at = [wrapped(lon0 + Math.sin(fix / 30) / 20), lat0 + Math.cos(fix / 17) / 50];
      client.moveTo({ lon: at[0], lat: at[1] });
      const answers = Promise.all(
        queries.map((query) => client.ask({ layer: "random", ...query })),
      );
      if (random() < 0.15) {
        const edited = anywhere(`s${Math.floor(random() * 70)}`);
        state = [...state.filter(({ id }) => id !== edited.id), edited];
        history.set((await server.call("POST", "layers/random/features", edited)).revision, state);
      }
      const before = revision;
      for (const [i, answer] of (await answers).entries()) {
        const { k = 1, where, maxDistance = Infinity, radius } = queries[i];
        const right = history
          .get(answer.revision)
          .map((feature) => ({ ...feature, away: meters(at, feature.geometry.coordinates) }))
          .filter(
            ({ away, properties }) =>
              away <= (radius ?? maxDistance) && (!where || properties.bikes > 0),
          )
          .sort((a, b) => a.away - b.away)
          .slice(0, radius ? Infinity : k);
        assert.deepEqual(
          answer.features.map(({ id, properties }) => [id, properties]),
          right.map(({ id, properties }) => [id, properties]),
          `fix ${fix}, query ${i}`,
        );
        assert.ok(
          answer.revision >= before &&
            answer.features.every(
              (feature, n) => Math.abs(feature.distance_meters - right[n].away) < 0.01,
            ),
        );
        revision = Math.max(revision, answer.revision);
      }
    }
    assert.ok(client.stats.hits > client.stats.misses, JSON.stringify(client.stats));
  });
}

test("a noisy crossing gives one event, and the safe radius reaches no border", async (t) => {
  await fill("rings", [point("ring", 10, 50, { radius: 1000 })], "zones");
  for (let seed = 1; seed <= 5; seed++) {
    const random = seeded(seed * 977);
    const noise = () =>
      (15 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random())) / 111_195;
    const client = open(t);
    const events = [];
    const fence = client.geofence("rings", ({ kind }) => events.push(kind), { margin: 50 });
    for (let fix = 0; fix < 300; fix++) {
      client.moveTo({ lon: 10 + noise(), lat: 50.011 - fix * 1.3e-5 + noise(), time: 1000 * fix });
    }
    client.moveTo({ lon: 10, lat: 50.005 });
    while (!fence.safeRadius()) await sleep(10);
    assert.deepEqual(events, ["enter"]);
    assert.ok(
      fence.safeRadius() > 200 &&
        fence.safeRadius() <= 1000 - meters([10, 50], [10, 50.005]) + 0.01,
    );
  }
});

test("time asleep counts, and a clock that is set back makes nothing fresher", async (t) => {
  const client = open(t);
  const [wall, awake] = [Date.now, performance.now.bind(performance)];
  await client.nearest("airports");
  let wallAhead = 60_000;
  t.mock.method(Date, "now", () => wall() + wallAhead);
  assert.equal((await client.nearest("airports")).fromCache, false);

  wallAhead = -3_600_000;
  assert.equal((await client.nearest("airports")).fromCache, true);
  t.mock.method(performance, "now", () => awake() + 6_000);
  wallAhead = -3_594_000;
  assert.equal((await client.nearest("airports")).fromCache, false);
  assert.deepEqual([client.stats.requests, client.stats.checks], [1, 2]);
});

test("a refused token is fetched again, once, and the cache stays", async (t) => {
  let [valid, fetched] = [TOKEN, 0];
  const guarded = (url, init) =>
    init.headers.Authorization === `Bearer ${valid}`
      ? fetch(url, { signal: init.signal })
      : Response.json({ status: "UNAUTHENTICATED", message: "no" }, { status: 401 });
  const client = open(t, { fetch: guarded, token: async () => (++fetched <= 2 ? valid : "old") });
  await client.nearest("airports");
  valid = "next";
  await client.nearest("airports", { freshness: "strict" });
  assert.deepEqual([fetched, client.stats.requests], [2, 1]);
  valid = "last";
  await assert.rejects(client.nearest("airports", { freshness: "strict" }), {
    code: "UNAUTHENTICATED",
  });
});

test("a call ends when it is aborted or the client is closed, and mistakes are named", async (t) => {
  const never = (_, { signal }) => once(signal, "abort").then(() => Promise.reject(signal.reason));
  const client = open(t, { fetch: never });
  await assert.rejects(client.nearest("airports", { signal: AbortSignal.timeout(20) }), {
    name: "TimeoutError",
  });
  await assert.rejects(client.within("airports", {}), /needs a radius/);
  assert.throws(() => client.moveTo({ lon: 37.7, lat: -122.4 }), /lat from -90 to 90/);
  const waiting = client.nearest("airports");
  client.close();
  await assert.rejects(waiting, { code: "CANCELLED" });
  await assert.rejects(new Scopecast(server.map).nearest("airports"), /call moveTo first/);
});

test("a watch outlives its signed tokens, and keeps its answer", async (t) => {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  writeFileSync(join(folder, "key.pem"), publicKey.export({ type: "spki", format: "pem" }));
  const guarded = await startServer({
    SCOPECAST_JWT_KEYS: join(folder, "key.pem"),
    SCOPECAST_JWT_ISSUER: "test",
    SCOPECAST_JWT_AUDIENCE: "scopecast",
    SCOPECAST_AUTH_WRITE_TOKENS: TOKEN,
    SCOPECAST_TOKEN: TOKEN,
    SCOPECAST_CELL_REPORT_INTERVAL: "200ms",
  });
  let issued = 0;
  const signed = (seconds) => {
    const exp = Math.ceil(Date.now() / 1000) + seconds;
    const claims = { iss: "test", aud: "scopecast", sub: "phone", scope: "query:stops", exp };
    const body = [{ alg: "RS256" }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return `${body}.${sign("sha256", Buffer.from(body), privateKey).toString("base64url")}`;
  };
  // A cold server may take longer over its first signature than these tokens last.
  const warm = new Scopecast(guarded.map, { token: signed(600), timeout: 60_000 });
  const token = () => {
    issued++;
    return signed(3);
  };
  const until = async (condition) => {
    for (let waits = 0; !condition(); waits++) {
      assert.ok(waits < 600, `${condition} did not come true`);
      await sleep(50);
    }
  };
  const client = new Scopecast(guarded.map, { token });
  t.after(() => client.close());
  t.after(() => guarded.stop());
  await guarded.call("PUT", "layers/stops", point("a", 1, 1));
  warm.moveTo(HERE);
  await warm.ask({ kind: "nearest", layer: "stops" }).finally(() => warm.close());
  const heard = [];
  client.moveTo({ lon: 2, lat: 2 });
  client.watch({ kind: "nearest", layer: "stops" }, (answer) => heard.push(answer.features[0].id));

  await until(() => issued >= 3);
  assert.equal(client.stats.requests, 1);
  await guarded.call("POST", "layers/stops/features", point("b", 2, 2));
  await until(() => heard.length >= 2);
  assert.deepEqual(heard, ["a", "b"]);
  await assert.rejects(client.ask({ kind: "nearest", layer: "other" }), {
    code: "PERMISSION_DENIED",
  });
});

test("a token that never comes, a stalled reply and a proxy's error page are all tried again", async (t) => {
  const stalled = (signal) =>
    new ReadableStream({
      start: (body) => signal.addEventListener("abort", () => body.error(signal.reason)),
    });
  const replies = [
    ({ signal }) => new Response(stalled(signal)),
    null,
    () => new Response("<html>", { status: 403 }),
  ];
  const tokens = [new Promise(() => {})];
  const client = open(t, {
    timeout: 4000,
    token: () => tokens.pop(),
    fetch: (url, init) => replies.shift()?.(init) ?? fetch(url, init),
  });
  await client.nearest("airports").catch(({ code }) => assert.equal(code, "DEADLINE_EXCEEDED"));
  assert.deepEqual(ids(await client.nearest("airports")), ["SFO"]);
  assert.deepEqual(ids(await client.nearest("airports", { freshness: "strict" })), ["SFO"]);
  assert.equal(replies.length, 0);
});

test("a geofence that starts long after the last fix goes by the zones as they are now", async (t) => {
  await fill("late", [point("gone", HERE.lon, HERE.lat, { radius: 100 })], "zones");
  const client = open(t);
  const first = () =>
    new Promise((resolve) => {
      const fence = client.geofence(
        "late",
        ({ zone }) => {
          fence.close();
          resolve(zone.id);
        },
        { freshness: "strict" },
      );
    });
  assert.equal(await first(), "gone");
  await fill("late", [point("new", HERE.lon, HERE.lat, { radius: 100 })], "zones");
  assert.equal(await first(), "new");
});

test("a full cache drops the answer that was used longest ago", async (t) => {
  const client = open(t, { cacheBytes: 60_000, freshness: "offline" });
  const ask = (i) => client.nearest("airports", { at: { lon: -121 + i / 10, lat: 38 - i / 8 } });
  for (let i = 0; i < 30; i++) await ask(i);
  assert.deepEqual([(await ask(29)).fromCache, (await ask(0)).fromCache], [true, false]);
  assert.deepEqual(ids(await client.nearest("airports")), ["SFO"]);
});

test("the example page follows a GPS, sees an edit, and answers offline after a reload", async (t) => {
  const station = (name, lon, bikes) =>
    point(name, lon, 59.9, { name, num_bikes_available: bikes });
  await fill("bikes", [
    station("West", 10.7, 3),
    station("Middle", 10.72, 0),
    station("East", 10.75, 1),
  ]);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const context = await browser.newContext({
    permissions: ["geolocation"],
    geolocation: { longitude: 10.719, latitude: 59.9 },
  });
  const page = await context.newPage();
  const shows = (selector, text) => page.locator(selector, { hasText: text }).waitFor();
  const address = (host) => `http://${host}:${site.address().port}/?server=${server.map}`;

  await page.goto(address("localhost"));
  await shows("#station", "West");
  await context.setGeolocation({ longitude: 10.73, latitude: 59.9 });
  await shows("#station", "East");
  await server.call("PATCH", "layers/bikes/features/Middle", {
    properties: { num_bikes_available: 2 },
  });
  await shows("#station", "Middle");

  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  await context.setOffline(true);
  await page.reload();
  await shows("#station", "Middle");
  await shows("#status", "From the cache");
  await server.call("DELETE", "layers/bikes/features/Middle");
  await context.setOffline(false);
  await shows("#station", "East");

  await page.goto(address("127.0.0.1"));
  await assert.rejects(
    page.evaluate((url) => fetch(`${url}v1/layers`), server.map),
    /Failed to fetch/,
  );
  assert.ok(
    readFileSync(join(home, "examples/browser/index.html"), "utf8").split("\n").length < 40,
  );
});
