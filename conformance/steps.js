// What each step of a scenario does. README.md describes them.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

const METERS_OF_TOLERANCE = 0.1;
const TRIES_FOR_QUIET = 3;

const collection = (features) => ({
  type: "FeatureCollection",
  features: features.map(({ id, point, polygon, ...properties }) => ({
    type: "Feature",
    id,
    geometry: point
      ? { type: "Point", coordinates: point }
      : polygon
        ? { type: "Polygon", coordinates: [[...polygon, polygon[0]]] }
        : null,
    properties,
  })),
});

/** Only what is expected is compared. */
function check(actual, { distances = [], ...expected }) {
  const named = Object.fromEntries(Object.keys(expected).map((name) => [name, actual[name]]));
  assert.deepEqual(
    named,
    expected,
    `expected ${JSON.stringify(expected)}, and got ${JSON.stringify(actual)}`,
  );
  for (const [i, meters] of distances.entries()) {
    assert.ok(
      Math.abs(actual.distances[i] - meters) <= METERS_OF_TOLERANCE,
      `expected ${distances} m, and got ${actual.distances}`,
    );
  }
}

async function tellClient({ expect = {}, ...command }, { client }) {
  check(await client.send(command), { error: undefined, ...expect });
}

const STEPS = {
  import: ({ import: layer, kind, features }, { server }) =>
    server.call("PUT", `layers/${layer}?kind=${kind}`, collection(features)),
  put: ({ put: layer, features }, { server }) =>
    server.call("POST", `layers/${layer}/features`, collection(features)),
  patch: ({ patch: layer, features }, { server }) =>
    server.call("PATCH", `layers/${layer}/features`, collection(features)),
  delete: ({ delete: layer, id }, { server }) =>
    server.call("DELETE", `layers/${layer}/features/${id}`),
  drop: ({ drop: layer }, { server }) => server.call("DELETE", `layers/${layer}`),
  server: ({ server: action }, { server }) => server[action](),
  network: ({ network: state }, { network }) => network.set(state),
  wait: ({ wait: millis }) => sleep(millis),
  process: ({ process: state }, { client }) =>
    client.signal(state === "asleep" ? "SIGSTOP" : "SIGCONT"),
  move: tellClient,
  ask: tellClient,
  watch: tellClient,
  geofence: tellClient,
  async hear({ hear: events, within = 5_000 }, { client }) {
    for (const expected of events) check(await client.hear(within), expected);
  },
  async hearNothing({ hearNothing: millis }, { client }) {
    await sleep(millis);
    assert.deepEqual(
      client.events,
      [],
      `expected no event, and got ${JSON.stringify(client.events)}`,
    );
  },
  async noTraffic({ noTraffic: millis }, { network }) {
    // The last frames of an exchange can come late, so the quiet need not start at once.
    for (let tries = 0; tries < TRIES_FOR_QUIET; tries++) {
      const before = network.bytes;
      await sleep(millis);
      if (network.bytes === before) return;
    }
    assert.fail(`expected ${millis} ms without traffic, and bytes kept passing`);
  },
  async repeat({ repeat: times, steps }, world) {
    for (let i = 0; i < times; i++) await perform(steps, world);
  },
};

/** A step is named by its first member. */
export async function perform(steps, world) {
  for (const [index, step] of steps.entries()) {
    try {
      await STEPS[Object.keys(step)[0]](step, world);
    } catch (cause) {
      throw new Error(
        `step ${index + 1}, ${JSON.stringify(step).slice(0, 120)}: ${cause.message}`,
        { cause },
      );
    }
  }
}
