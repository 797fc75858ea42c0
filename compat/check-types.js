// Compiles, for each release, a program that uses today's npm package through that release's types.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
mkdirSync("target", { recursive: true });

function programFor(release) {
  const types = readFileSync(`compat/${release}/npm/types.d.ts`, "utf8");
  const names = [...types.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, name]) => name);
  return `
import type * as Old from "../compat/${release}/npm/index.js";
import * as Now from "../client-js/dist/index.js";

type Fits<Value extends Target, Target> = Value;
type Keys<T> = T extends unknown ? keyof T : never;
// As properties, methods have their parameters checked strictly, and private members drop out.
type Members<T> = {
  [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => R : T[K];
};

export const client = (
  ...args: ConstructorParameters<typeof Old.Scopecast>
): Members<Old.Scopecast> => new Now.Scopecast(...args) as Members<Now.Scopecast>;
export type Errors = Fits<Now.ScopecastError, Old.ScopecastError>;
${names.map((name) => `export type ${name} = Fits<Keys<Old.${name}>, Keys<Now.${name}>>;`).join("\n")}
`;
}

for (const release of readdirSync("compat").filter((name) => existsSync(`compat/${name}/npm`))) {
  const program = `target/types-${release}.ts`;
  writeFileSync(program, programFor(release));
  const options = "--noEmit --strict --target es2023 --module esnext --moduleResolution bundler";
  execFileSync("npx", ["tsc", ...options.split(" "), program], { stdio: "inherit" });
}
