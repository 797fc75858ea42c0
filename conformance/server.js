// Runs the real server, on free loopback ports and in a temporary folder.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cp, mkdtemp, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const home = process.env.SCOPECAST_HOME ?? fileURLToPath(new URL("..", import.meta.url));
const launcher = join(home, "scopecast");

export const sample = (name) => join(home, "data/sample", name);

/** `settings` go into the server's environment. Its addresses change when it is restarted. */
export async function startServer(settings = {}) {
  const folder = await mkdtemp(join(tmpdir(), "scopecast-"));
  const [data, backup] = [join(folder, "data"), join(folder, "backup")];
  const env = { ...process.env, ...settings };
  let halt;

  async function launch() {
    const options = ["--json", "--port=0", "--http-port=0", `--data=${data}`];
    const child = spawn(launcher, ["serve", ...options], {
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exited = once(child, "exit");
    const [line] = await Promise.race([
      once(createInterface(child.stdout), "line"),
      exited.then(() => Promise.reject(new Error("the server did not start"))),
    ]);
    ({ server: server.address, map: server.map } = JSON.parse(line));
    halt = () => {
      child.kill();
      return exited;
    };
  }

  const server = {
    /** Runs a command against this server, and resolves to its `stdout` and `stderr`. */
    run: (...args) =>
      promisify(execFile)(launcher, [...args, `--server=${server.address}`], { env }),
    /** Calls the HTTP API, and throws unless that succeeds. */
    async call(method, path, body) {
      const response = await fetch(new URL(`v1/${path}`, server.map), {
        method,
        headers: env.SCOPECAST_TOKEN ? { Authorization: `Bearer ${env.SCOPECAST_TOKEN}` } : {},
        body: body && JSON.stringify(body),
      });
      const json = await response.json();
      return response.ok ? json : Promise.reject(new Error(`${method} ${path}: ${json.message}`));
    },
    /** No write may be under way. */
    backup: () => cp(data, backup, { recursive: true }),
    async restart() {
      await halt();
      await launch();
    },
    async restore() {
      await halt();
      await rm(data, { recursive: true });
      await rename(backup, data);
      await launch();
    },
    async stop() {
      await halt();
      await rm(folder, { recursive: true });
    },
  };
  await launch();
  return server;
}
