// Both libraries pass the conformance suite, and a broken client does not.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { home } from "../../../../conformance/server.js";

const folder = mkdtempSync(join(tmpdir(), "scopecast-"));
const adapter = (name) => join(home, "conformance/adapters", name);
after(() => rmSync(folder, { recursive: true }));

const run = (...args) =>
  new Promise((resolve) => {
    execFile("node", [join(home, "conformance/run.js"), ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    );
  });

// Each run has a server of its own, and spends most of its time waiting.
describe("the conformance suite", { concurrency: 2 }, () => {
  test("the JavaScript library passes", async () => {
    const { status, output } = await run(
      "--transport=http",
      "--",
      "node",
      adapter("javascript.js"),
    );
    assert.equal(status, 0, output);
  });

  test("the Java library passes", async () => {
    const libraries = join(home, "cli/target/lib/*");
    execFileSync("javac", [
      "-proc:none",
      "-cp",
      libraries,
      "-d",
      folder,
      adapter("JavaAdapter.java"),
    ]);
    const { status, output } = await run(
      "--transport=grpc",
      "--",
      "java",
      "-XX:TieredStopAtLevel=1",
      "-cp",
      `${libraries}:${folder}`,
      "JavaAdapter",
    );
    assert.equal(status, 0, output);
  });

  test("a client that ignores the places in reports fails", async () => {
    const sound = readFileSync(join(home, "client-js/dist/scopecast.js"), "utf8");
    const broken = join(folder, "broken.mjs");
    writeFileSync(
      broken,
      `const parse = JSON.parse; JSON.parse = (text) => parse(text, (name, value) => name === "changes" ? [] : value);\n${sound}`,
    );
    const { status, output } = await run(
      "--transport=http",
      "--only=edits|wrong-token",
      "--",
      "node",
      adapter("javascript.js"),
      broken,
    );
    assert.equal(status, 1);
    assert.match(output, /^FAILED +edits.*^ok +wrong-token/ms);
  });
});
