// Talks to the client under test: a line of JSON to its input for each step, and one back.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createInterface } from "node:readline";

const PATIENCE_MILLIS = 30_000;

export class Adapter {
  /** What its watches have told, and no step has heard yet. */
  events = [];

  #child;
  #lines = new EventEmitter();

  constructor([program, ...args]) {
    this.#child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
    const fail = (error) => this.#lines.listenerCount("error") && this.#lines.emit("error", error);
    this.#child
      .on("error", fail)
      .on("exit", (status) => fail(new Error(`the client ended with status ${status}`)));
    this.#child.stdin.on("error", fail);
    createInterface(this.#child.stdout).on("line", (line) => {
      const message = JSON.parse(line);
      if (message.heard) {
        this.events.push(message.heard);
        this.#lines.emit("heard");
      } else {
        this.#lines.emit("reply", message);
      }
    });
  }

  async send(command) {
    this.#child.stdin.write(`${JSON.stringify(command)}\n`);
    return (await this.#next("reply", PATIENCE_MILLIS))[0];
  }

  async hear(millis) {
    if (!this.events.length) await this.#next("heard", millis);
    return this.events.shift();
  }

  signal(name) {
    this.#child.kill(name);
  }

  #next(name, millis) {
    return once(this.#lines, name, { signal: AbortSignal.timeout(millis) }).catch((error) => {
      throw error.name === "AbortError"
        ? new Error(`the client said nothing for ${millis} ms`)
        : error;
    });
  }
}
