import { Cache } from "./cache.js";
import { boundOf, type Context, USUAL_BOUND_MILLIS, upkeepOf } from "./context.js";
import { Demand } from "./demand.js";
import { demand, errorOf, ScopecastError, tell } from "./errors.js";
import { Http } from "./http.js";
import { checked, Motion } from "./motion.js";
import { questionOf } from "./questions.js";
import { type Call, Resolver } from "./resolver.js";
import { Storage } from "./storage.js";
import { Subscription } from "./subscription.js";
import { Alarm, Attempt, Clock } from "./time.js";
import type {
  Answer,
  AskOptions,
  Fix,
  GeofenceEvent,
  GeofenceOptions,
  GeofenceWatch,
  GeolocationFix,
  Geometry,
  NearestOptions,
  Options,
  Query,
  QueryRange,
  QuerySelection,
  Stats,
  Watch,
  WatchOptions,
} from "./types.js";
import { WatchedFence } from "./watched-fence.js";
import { answerOf, WatchedQuery } from "./watched-query.js";
import type { Watcher } from "./watcher.js";

const MAX_WARNINGS_REMEMBERED = 64;
/** Fixes that come quicker than this are no receiver's. The application is filling its cache. */
const MIN_MILLIS_BETWEEN_FIXES = 500;

/** One moving client. It sends nothing while the application neither asks nor watches. */
export class Scopecast {
  readonly #context: Context;
  readonly #resolver: Resolver;
  readonly #subscription: Subscription;
  readonly #storage: Storage | undefined;
  readonly #demand = new Demand();
  readonly #closing = new AbortController();
  readonly #watchers = new Set<Watcher>();
  readonly #calls = new Set<Attempt>();
  readonly #warned = new Set<string>();
  readonly #lapse = new Alarm(() => this.#review());
  readonly #options: Options;
  #refreshedAt = -Infinity;
  #wantsAllScopes: boolean;

  /** `url` is that of the server's HTTP port, such as `http://localhost:8080`. */
  constructor(url: string | URL, options: Options = {}) {
    const { timeout = 10_000, cacheBytes = 4 << 20, persist } = options;
    demand(
      timeout > 0 && cacheBytes >= 0,
      "the timeout must be above zero, and cacheBytes not below",
    );
    boundOf(options.freshness ?? 0);
    const base = baseOf(`${url}`);
    this.#options = options;
    this.#wantsAllScopes = persist !== undefined;
    this.#context = {
      cache: new Cache(cacheBytes, (change) =>
        queueMicrotask(() => tell(options.onChange, change)),
      ),
      clock: new Clock(),
      http: new Http(base, options),
      motion: new Motion(),
      stats: {
        hits: 0,
        misses: 0,
        requests: 0,
        checks: 0,
        subscriptions: 0,
        bytes: 0,
        pollingBytes: 0,
      },
      timeout,
      closed: this.#closing.signal,
      ready: Promise.resolve(),
      warn: (message) => this.#warn(message),
      onNews: () => queueMicrotask(() => this.#onNews()),
    };
    this.#resolver = new Resolver(this.#context);
    this.#subscription = new Subscription(this.#context, (failure) => {
      for (const watcher of this.#watchers) {
        watcher.fail(failure);
      }
    });
    this.#storage =
      persist === undefined ? undefined : new Storage(this.#context, `${persist} ${base}`);
    this.#context.ready = this.#storage?.load() ?? this.#context.ready;
    this.#followPage();
  }

  /** Call it as often as you like. It takes a position from `navigator.geolocation` too. */
  moveTo(fix: Fix | GeolocationFix): void {
    this.#context.motion.moveTo(fix, this.#context.clock.now());
    for (const watcher of this.#watchers) {
      watcher.onMove();
    }
  }

  /** The nearest points or zones. */
  nearest(layer: string, options: NearestOptions & AskOptions = {}): Promise<Answer> {
    return this.ask({ ...options, kind: "nearest", layer }, options);
  }

  /** The zones that contain the client. */
  zones(layer: string, options: QuerySelection & AskOptions = {}): Promise<Answer> {
    return this.ask({ ...options, kind: "zones", layer }, options);
  }

  /** The points in a circle or a box around the client. */
  within(layer: string, options: QueryRange & QuerySelection & AskOptions): Promise<Answer> {
    return this.ask({ ...options, kind: "within", layer }, options);
  }

  /** The value of the cell that the client is in. */
  value(layer: string, options: AskOptions & { nested?: boolean } = {}): Promise<Answer> {
    return this.ask({ ...options, kind: "value", layer }, options);
  }

  /** Answers for the position at which the client is now. It keeps trying until the timeout. */
  async ask(query: Query, options: AskOptions = {}): Promise<Answer> {
    const { clock, motion, closed } = this.#context;
    closed.throwIfAborted();
    const bound = this.#boundOf(options);
    const question = questionOf(query);
    const position = options.at ? checked(options.at) : motion.position;
    this.#wantsAllScopes ||= bound === Infinity;
    const isLikeAPoll =
      bound > 0 && !this.#wantsAllScopes && !options.at && motion.gap >= MIN_MILLIS_BETWEEN_FIXES;
    const call = {
      question,
      position,
      since: clock.now() - bound,
      isThrifty: isLikeAPoll && this.#demand.isInDebt,
    };
    return this.#run(options.signal, (signal) =>
      this.#resolver.resolve(call, signal, (found) => {
        this.#demand.settle(found.entry.pollBytes, isLikeAPoll ? found.spentBytes : 0);
        if (found.fetched) {
          this.#demand.onMiss(upkeepOf(bound), clock.now());
        } else if (bound > 0) {
          this.#demand.onHit(upkeepOf(bound), motion.fixes, clock.now());
        }
        const answer = answerOf(this.#context, question, position, found);
        if (bound === Infinity) {
          this.#checkInBackground(call);
        }
        this.#review();
        return answer;
      }),
    );
  }

  /** Calls the listener with the first answer, and then whenever a move or an edit changes it. */
  watch(query: Query, listener: (answer: Answer) => void, options: WatchOptions = {}): Watch {
    return this.#start(
      new WatchedQuery(
        this.#context,
        this.#resolver,
        questionOf(query),
        this.#boundOf(options),
        options,
        listener,
      ),
    );
  }

  /** Tells when the client enters a zone of the layer, has stayed in it, and leaves it. */
  geofence(
    layer: string,
    listener: (event: GeofenceEvent) => void,
    options: GeofenceOptions = {},
  ): GeofenceWatch {
    const fence = new WatchedFence(
      this.#context,
      this.#resolver,
      layer,
      this.#boundOf(options),
      options,
      listener,
    );
    return { ...this.#start(fence), safeRadius: () => fence.safeRadius() };
  }

  /** Where the cache can answer a query, for a page that shows it. A range has no such scopes. */
  scopes(query: Query): Geometry[] {
    const { key } = questionOf(query);
    return this.#context.cache
      .entries()
      .flatMap((entry) =>
        entry.key === key && !entry.outdated && entry.scope.type !== "Point" ? [entry.scope] : [],
      );
  }

  get stats(): Stats {
    return { ...this.#context.stats, bytes: this.#context.http.bytes };
  }

  /** Ends the watches, fails the calls that are under way, and saves the cache. */
  close(): void {
    const reason = new ScopecastError("CANCELLED", "the client was closed");
    this.#closing.abort(reason);
    for (const life of [...this.#calls, ...[...this.#watchers].map((watcher) => watcher.life)]) {
      life.abort(reason);
    }
    this.#storage?.close();
    this.#review();
  }

  #boundOf({ freshness }: AskOptions): number {
    return boundOf(freshness ?? this.#options.freshness ?? USUAL_BOUND_MILLIS);
  }

  /** Calls are not tied to the closing signal, since Node.js warns of more than ten listeners to one. */
  async #run<T>(
    signal: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const attempt = new Attempt(signal);
    this.#calls.add(attempt);
    try {
      return await work(attempt.signal);
    } finally {
      this.#calls.delete(attempt);
      attempt.release();
    }
  }

  /** An answer that may be of any age is given at once, and checked for the next call. */
  #checkInBackground(call: Call) {
    const { cache, clock } = this.#context;
    const since = clock.now() - USUAL_BOUND_MILLIS;
    if (
      !cache.isFresh(since) &&
      this.#refreshedAt < since &&
      globalThis.navigator?.onLine !== false
    ) {
      this.#refreshedAt = clock.now();
      this.#run(undefined, (signal) =>
        this.#resolver.resolve({ ...call, since }, signal, () => {}),
      ).catch((error) => {
        const { isTransient, code, message } = errorOf(error);
        if (!isTransient && code !== "CANCELLED") {
          this.#warn(`The cache cannot be checked: ${message}`);
        }
      });
    }
  }

  #start(watcher: Watcher): Watch {
    this.#context.closed.throwIfAborted();
    if (!watcher.life.signal.aborted) {
      this.#watchers.add(watcher);
      watcher.life.signal.addEventListener("abort", () => {
        this.#watchers.delete(watcher);
        this.#review();
      });
      watcher.onMove();
      watcher.onNews();
    }
    return { close: () => watcher.life.abort() };
  }

  #onNews() {
    for (const watcher of this.#watchers) {
      watcher.onNews();
    }
    this.#storage?.onNews();
    this.#review();
  }

  #review() {
    const now = this.#context.clock.now();
    const watched = [...this.#watchers]
      .filter((watcher) => this.#context.cache.pinned.has(watcher))
      .map(({ bound }) => upkeepOf(bound));
    this.#subscription.keep(Math.min(this.#demand.pace(now), ...watched));
    this.#lapse.set(this.#context.closed.aborted ? Infinity : this.#demand.lapsesAt - now);
  }

  /** A tab that wakes, or gets another network, cannot rely on its stream or its timers. */
  #followPage() {
    const listening = { signal: this.#closing.signal };
    const reconnect = () => {
      this.#subscription.drop();
      this.#onNews();
    };
    globalThis.addEventListener?.("online", reconnect, listening);
    globalThis.addEventListener?.("pagehide", () => this.#storage?.save(), listening);
    globalThis.document?.addEventListener(
      "visibilitychange",
      () => (document.hidden ? this.#storage?.save() : this.#onNews()),
      listening,
    );
  }

  #warn(message: string) {
    if (!this.#warned.has(message)) {
      this.#warned.add(message);
      tell(this.#options.onWarning ?? console.warn, message);
    }
    if (this.#warned.size > MAX_WARNINGS_REMEMBERED) {
      this.#warned.delete(this.#warned.values().next().value as string);
    }
  }
}

function baseOf(url: string): URL {
  demand(
    /^https?:\/\/./i.test(url) || (globalThis.location && /^[./]/.test(url)),
    "the server's URL must be like http://localhost:8080",
  );
  return new URL(url.replace(/\/?$/, "/"), globalThis.location?.href);
}
