// Drives from San Francisco to San Jose, and prints the nearest airport at each fix.
import { Client } from "./client.js";

const FROM = { lon: -122.42, lat: 37.77 };
const TO = { lon: -121.89, lat: 37.34 };
const STEPS = 40;

const client = new Client(process.argv[2] ?? "localhost:9000", {
  token: process.env.SCOPECAST_TOKEN,
});
try {
  for (let step = 0; step <= STEPS; step++) {
    const lon = FROM.lon + ((TO.lon - FROM.lon) * step) / STEPS;
    const lat = FROM.lat + ((TO.lat - FROM.lat) * step) / STEPS;
    const { features, cached } = await client.nearest("airports", { lon, lat });
    const airports = features.map(
      ({ id, properties }) => `${id} ${properties.find(({ name }) => name === "name")?.text ?? ""}`,
    );
    console.log(lon.toFixed(3), lat.toFixed(3), cached ? "cache " : "server", ...airports);
  }
} catch (error) {
  console.error(error.message, error.cause?.message ?? "");
  process.exitCode = 1;
} finally {
  client.close();
}
