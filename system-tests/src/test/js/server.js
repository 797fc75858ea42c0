// Runs the packaged command for the tests in this folder.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const home = process.env.SCOPECAST_HOME ?? fileURLToPath(new URL("../../../..", import.meta.url));
const launcher = join(home, "scopecast");

export const sample = (name) => join(home, "data/sample", name);

/** Starts a standalone server on free loopback ports. `settings` go into its environment. */
export async function startServer(settings = {}) {
  const data = await mkdtemp(join(tmpdir(), "scopecast-"));
  const env = { ...process.env, ...settings };
  const child = spawn(
    launcher,
    ["serve", "--json", "--port=0", "--http-port=0", `--data=${data}`],
    {
      env,
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const exited = once(child, "exit");
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    exited.then(() => Promise.reject(new Error("the server did not start"))),
  ]);
  const { server, map } = JSON.parse(line);
  return {
    address: server,
    map,
    /** Runs a command against this server, and resolves to its `stdout` and `stderr`. */
    run: (...args) => promisify(execFile)(launcher, [...args, `--server=${server}`], { env }),
    async stop() {
      child.kill();
      await exited;
      await rm(data, { recursive: true });
    },
  };
}
