// The adapter of the npm package. Its argument is the module to load, by default the checkout's.
import { createInterface } from "node:readline";

const { Scopecast } = await import(process.argv[2] ?? "../../client-js/dist/scopecast.js");

const say = (message) => console.log(JSON.stringify(message));
const status = {
  onStale: () => say({ heard: { status: "stale" } }),
  onFresh: () => say({ heard: { status: "fresh" } }),
  onError: ({ code }) => say({ heard: { error: code } }),
};
const summary = ({ features, fromCache }) => ({
  ids: features.map(({ id }) => id),
  properties: features.map(({ properties }) => properties),
  distances: features.map((feature) => feature.distance_meters ?? 0),
  fromCache,
});

let client;

async function obey({ freshness, ...command }) {
  if (command.connect) {
    client = new Scopecast(`http://${command.connect}`, {
      token: command.token,
      timeout: command.timeout,
    });
  } else if (command.move) {
    const [lon, lat] = command.move;
    client.moveTo({ lon, lat, accuracy: command.accuracy, time: command.time });
  } else if (command.ask) {
    return summary(await client.ask(command.ask, { freshness }));
  } else if (command.watch) {
    client.watch(command.watch, (answer) => say({ heard: summary(answer) }), {
      freshness,
      ...status,
    });
  } else if (command.geofence) {
    const tell = ({ kind, zone, cause, time }) =>
      say({ heard: { event: kind, zone: zone.id, cause, time: +time } });
    client.geofence(command.geofence.layer, tell, { ...command.geofence, freshness, ...status });
  } else {
    const { requests, checks, subscriptions } = client.stats;
    return { requests, checks, subscriptions };
  }
  return {};
}

for await (const line of createInterface(process.stdin)) {
  say(await obey(JSON.parse(line)).catch((error) => ({ error: error.code ?? `${error}` })));
}
client?.close();
