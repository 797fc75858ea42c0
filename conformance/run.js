// Runs the scenarios against a client and the real server. README.md says how.
import { readdir, readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { Adapter } from "./adapter.js";
import { startNetwork } from "./network.js";
import { startServer } from "./server.js";
import { perform } from "./steps.js";

const FOLDER = new URL("scenarios/", import.meta.url);
const TIMEOUT_MILLIS = 4_000;

const { values, positionals: command } = parseArgs({
  options: { transport: { type: "string" }, only: { type: "string", default: "" } },
  allowPositionals: true,
});
const names = (await readdir(FOLDER)).filter((name) => name.match(values.only)).sort();
if (!["http", "grpc"].includes(values.transport) || !command.length || !names.length) {
  console.error(
    "usage: node conformance/run.js --transport http|grpc [--only PATTERN] -- COMMAND…",
  );
  process.exit(2);
}

const server = await startServer({
  SCOPECAST_AUTH_READ_TOKENS: "reader",
  SCOPECAST_AUTH_WRITE_TOKENS: "writer",
  SCOPECAST_TOKEN: "writer",
  SCOPECAST_CELL_REPORT_INTERVAL: "200ms",
});
try {
  for (const name of names) {
    const { token = "reader", steps } = JSON.parse(await readFile(new URL(name, FOLDER)));
    const network = await startNetwork(() =>
      values.transport === "http" ? new URL(server.map).host : server.address,
    );
    const client = new Adapter(command);
    try {
      await client.send({ connect: network.address, token, timeout: TIMEOUT_MILLIS });
      await perform(steps, { server, network, client });
      console.log(`ok      ${name}`);
    } catch (error) {
      console.log(`FAILED  ${name}: ${error.message}`);
      process.exitCode = 1;
    } finally {
      client.signal("SIGKILL");
      network.close();
    }
  }
} finally {
  await server.stop();
}
