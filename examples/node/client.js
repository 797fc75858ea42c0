// A caching client. docs/protocol.md gives the rules that it follows.
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { distance, polygonHolds, scopeHolds, tileMeets } from "./geometry.js";

/** @typedef {import("./geometry.js").Position} Position */
/** @typedef {{features: object[], cached: boolean}} Result */

const protos = loadSync("scopecast/v1/cell_service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto/src/main/proto", import.meta.url))],
  longs: String, // Epochs and tiles do not fit in a Number.
  defaults: true,
});
const { CellService } = grpc.loadPackageDefinition(protos).scopecast.v1;
const { ABORTED, CANCELLED, INVALID_ARGUMENT, UNAUTHENTICATED, UNAVAILABLE } = grpc.status;
const RESUBSCRIBE_MILLIS = 600_000;

const now = () => performance.now();
const backOff = (failures) => Math.random() * Math.min(4000, 100 * 2 ** failures);

/** Answers that are all true at one version. */
class Cache {
  version = null;
  vouchedAt = -Infinity;
  #entries = []; // The most recently used first.

  constructor(capacity) {
    this.capacity = capacity;
  }

  /** Removes and returns the answer that holds at the position, if there is one. */
  take(key, position) {
    const index = this.#entries.findIndex(
      (entry) => entry.key === key && scopeHolds(entry.answer.scope, position),
    );
    return index < 0 ? null : this.#entries.splice(index, 1)[0].answer;
  }

  keep(key, answer) {
    this.#entries.unshift({ key, answer });
    this.#entries.splice(this.capacity);
  }

  vouch(time) {
    this.vouchedAt = Math.max(this.vouchedAt, time);
  }

  adopt(epoch, { revision, reset }) {
    if (!this.version || (epoch !== this.version.epoch && reset)) {
      this.#entries = [];
      this.vouchedAt = -Infinity;
      this.version = { revision: Number(revision) };
    }
    this.version = { ...this.version, epoch };
  }

  invalidate({ revision, span, changes, reset, bitSequences }) {
    const behind = Number(revision) - this.version.revision;
    if (behind <= 0) return;
    if (reset || bitSequences || behind > Number(span)) this.#entries = [];
    const unseen = changes.filter((change) => Number(change.revisionsAgo) < behind);
    this.#entries = this.#entries.filter(({ answer }) => !unseen.some((c) => touches(c, answer)));
    this.version = { ...this.version, revision: Number(revision) };
  }
}

function touches({ layerId, tiles }, answer) {
  if (layerId !== answer.layerId) return false;
  return !tiles.length || !answer.reach || tiles.some((t) => tileMeets(BigInt(t), answer.reach));
}

export class Client {
  handoffs = 0;
  #connect;
  #service;
  #metadata = new grpc.Metadata();
  #cache;
  #maxStalenessMillis;
  #timeoutMillis;
  #position;
  #subscription = null;
  #timer;
  #failures = 0;
  #closed = false;

  /**
   * @param {string} address HOST:PORT
   * @param {{token?: string, credentials?: grpc.ChannelCredentials, maxAnswers?: number,
   *   maxStalenessMillis?: number, timeoutMillis?: number}} [options]
   */
  constructor(address, options = {}) {
    this.#connect = () =>
      new CellService(address, options.credentials ?? grpc.credentials.createInsecure(), {
        "grpc.max_reconnect_backoff_ms": 4000, // Or the channel waits up to two minutes.
        "grpc.use_local_subchannel_pool": 1, // Or a new channel may share the old connection.
      });
    this.#service = this.#connect();
    if (options.token) this.#metadata.set("authorization", `Bearer ${options.token}`);
    this.#cache = new Cache(options.maxAnswers ?? 1000);
    this.#maxStalenessMillis = options.maxStalenessMillis ?? 5000;
    this.#timeoutMillis = options.timeoutMillis ?? 10_000;
  }

  /** Closest first. @type {(layer: string, at: Position, k?: number) => Promise<Result>} */
  async nearest(layer, at, k = 1) {
    const { features, cached } = await this.#answer({ layer, nearest: { k } }, at);
    const byDistanceThenId = (a, b) =>
      distance(at, a.point) - distance(at, b.point) || (a.id < b.id ? -1 : 1);
    return { features: features.toSorted(byDistanceThenId), cached };
  }

  /** In the order of their ids. @type {(layer: string, at: Position) => Promise<Result>} */
  zones(layer, at) {
    return this.#answer({ layer, zones: {} }, at);
  }

  close() {
    this.#closed = true;
    this.#unsubscribe();
    this.#service.close();
  }

  async #answer(query, position) {
    this.#moveTo(position);
    const key = JSON.stringify(query);
    const hit = this.#isFresh() && this.#cache.take(key, position);
    if (hit) {
      this.#cache.keep(key, hit);
      return { features: hit.features, cached: true };
    }
    const deadline = Date.now() + this.#timeoutMillis;
    let cause;
    for (let failures = 0; Date.now() < deadline; failures++) {
      try {
        const answer = await this.#ask(query, key, position, deadline);
        if (answer && this.#isFresh()) return { features: answer.features, cached: false };
      } catch (error) {
        if (![ABORTED, CANCELLED, UNAVAILABLE].includes(error.code)) throw error;
        if (error.code === ABORTED && this.#subscription?.welcome) this.#subscribe();
        cause = error;
      }
      await sleep(Math.min(backOff(failures), deadline - Date.now()));
    }
    throw new Error("no fresh answer came in time", { cause });
  }

  /** Asks the server and caches its answer. Null means: ask again. */
  async #ask(query, key, position, deadline) {
    const subscription = this.#subscription ?? this.#subscribe();
    await subscription.welcomed;
    const askedAt = now();
    const request = { ...query, position, since: this.#cache.version };
    const { answer } = await new Promise((resolve, reject) => {
      const settle = (error, response) => (error ? reject(error) : resolve(response));
      const call = this.#service.query(request, this.#metadata, { deadline }, settle);
      // It may be waiting on the connection that the subscription has found dead.
      subscription.queries.add(call);
      call.on("status", () => subscription.queries.delete(call));
    });
    // A newer subscription has told the server our version, which must hold until its welcome.
    if (subscription !== this.#subscription) return null;
    if (answer.version.epoch !== this.#cache.version.epoch) return null;
    if (answer.catchUp) this.#cache.invalidate(answer.catchUp);
    if (this.#cache.version.revision > Number(answer.version.revision)) return null;
    this.#cache.take(key, position);
    if (scopeHolds(answer.scope, position)) this.#cache.keep(key, answer);
    this.#cache.vouch(askedAt - Number(answer.ageMillis));
    return answer;
  }

  #isFresh() {
    return now() - this.#cache.vouchedAt <= this.#maxStalenessMillis;
  }

  #moveTo(position) {
    this.#position = position;
    const cell = this.#subscription?.welcome?.cell;
    if (!cell || polygonHolds(cell.boundary, position)) return;
    // A boundary lies slightly inside its cell; a client parked in the gap must not keep handing off.
    if (distance(position, this.#subscription.position) <= cell.handoffMarginMeters) return;
    this.handoffs++;
    this.#subscribe();
  }

  #subscribe() {
    if (this.#closed) throw new Error("the client is closed");
    this.#unsubscribe();
    const position = this.#position;
    const quietIntervalMillis = Math.floor(this.#maxStalenessMillis / 2);
    const request = { position, since: this.#cache.version, quietIntervalMillis };
    const startedAt = now();
    const call = this.#service.subscribe(request, this.#metadata);
    const subscription = { call, position, startedAt, queries: new Set() };
    subscription.welcomed = new Promise((resolve, reject) => {
      call.on("error", reject).on("data", ({ welcome, report }) => {
        if (subscription !== this.#subscription) return;
        if (welcome) {
          subscription.welcome = welcome;
          this.#cache.adopt(welcome.epoch, welcome.report.invalidation);
          this.#obey(welcome.report);
          resolve();
        } else if (report) {
          this.#failures = 0;
          this.#obey(report);
        }
      });
      call.on("status", ({ code }) => {
        reject(Object.assign(new Error("the subscription ended"), { code: UNAVAILABLE }));
        if (subscription !== this.#subscription) return;
        if (code === UNAUTHENTICATED || code === INVALID_ARGUMENT) this.#unsubscribe();
        else this.#after(backOff(this.#failures++), () => this.#subscribe());
      });
    });
    subscription.welcomed.catch(() => {}); // There may be no query waiting to hear of it.
    this.#after(this.#timeoutMillis / 4, () => this.#reconnect());
    this.#subscription = subscription;
    return subscription;
  }

  #obey({ invalidation, vouchedAtMillis }) {
    const { startedAt, welcome } = this.#subscription;
    this.#cache.invalidate(invalidation);
    if (vouchedAtMillis !== undefined) {
      const elapsed = Number(vouchedAtMillis) - Number(welcome.clockMillis);
      this.#cache.vouch(startedAt + elapsed - Math.abs(elapsed) / 2000);
    }
    const interval = Number(welcome.reportIntervalMillis);
    const nextDue = Math.max(interval, Number(welcome.quietIntervalMillis));
    this.#after(nextDue + 2 * interval, () => this.#reconnect());
    if (now() - startedAt > RESUBSCRIBE_MILLIS) this.#subscribe();
  }

  /** After silence the connection may be dead, and gRPC would go on using it for many minutes. */
  #reconnect() {
    this.#service.close();
    this.#service = this.#connect();
    this.#subscribe();
  }

  #after(millis, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, millis);
  }

  #unsubscribe() {
    clearTimeout(this.#timer);
    this.#subscription?.call.cancel();
    for (const query of this.#subscription?.queries ?? []) query.cancel();
    this.#subscription = null;
  }
}
