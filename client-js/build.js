// Builds dist/: one module, and its types. In a fresh checkout it first installs its two tools.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const MAX_GZIPPED_BYTES = 20_000;

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
// The output of `npm pack` must stay its own, so the tools write to standard error.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/esbuild")) {
  run("npm ci --silent --include=dev --dry-run=false");
}
rmSync("dist", { recursive: true, force: true });
run("npx tsc");
const { buildSync } = await import("esbuild");
buildSync({
  entryPoints: ["src/index.ts"],
  outfile: "dist/scopecast.js",
  banner: { js: "// Scopecast's JavaScript client, built from client-js/src. Apache-2.0." },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
});
copyFileSync("../LICENSE", "dist/LICENSE");

const bytes = gzipSync(readFileSync("dist/scopecast.js")).length;
if (bytes > MAX_GZIPPED_BYTES) {
  throw new Error(`the module has ${bytes} bytes gzipped, and may have ${MAX_GZIPPED_BYTES}`);
}
