import { type Entry, frozen, type Version } from "./cache.js";
import type { Context } from "./context.js";
import { errorOf } from "./errors.js";
import { Alarm, Attempt } from "./time.js";

const DATABASE = "scopecast";
const STORE = "caches";
const FORMAT = 1;
const SAVE_MILLIS = 10_000;
/** A new answer is saved almost at once, since a page may be closed without warning. */
const SOON_MILLIS = 250;
/** A database that another tab blocks must not hold up the first call. */
const OPEN_MILLIS = 2_000;

interface Saved {
  format: number;
  version: Version;
  /** By the wall clock. */
  vouchedAt: number;
  entries: Entry[];
}

const settled = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Keeps a cache in IndexedDB, as one record, so that what is read is always of one version. */
export class Storage {
  #database: IDBDatabase | undefined;
  #dueAt = Infinity;
  #savedEntry: Entry | undefined;
  #savedRevision: number | undefined;
  readonly #alarm = new Alarm(() => this.save());

  constructor(
    private readonly context: Context,
    private readonly key: string,
  ) {}

  /** It never rejects: without storage, the client works from memory, with a warning. */
  async load() {
    const { cache, clock, closed } = this.context;
    try {
      const attempt = new Attempt();
      attempt.limit(OPEN_MILLIS, () => new Error("the database does not answer"));
      const [database, saved] = await attempt.race(this.#read()).finally(() => attempt.release());
      if (saved && saved.format !== FORMAT) {
        throw new Error("it was saved by a later release");
      }
      this.#database = database;
      database.onversionchange = () => this.close();
      if (closed.aborted) {
        this.close();
      } else if (saved) {
        cache.version = saved.version;
        // If the wall clock has been set back, the age is not known.
        const age = Date.now() - saved.vouchedAt;
        cache.vouchedAt = age < 0 ? -Infinity : clock.now() - age;
        cache.isConfirmed = false;
        for (const entry of saved.entries.reverse()) {
          cache.put(
            { ...entry, features: frozen(entry.features), scope: frozen(entry.scope) },
            saved.version.revision,
          );
        }
      }
    } catch (error) {
      this.#warn(error);
    }
  }

  onNews() {
    const { cache, clock } = this.context;
    const isNew =
      cache.newest !== this.#savedEntry || cache.version?.revision !== this.#savedRevision;
    const dueAt = clock.now() + (isNew ? SOON_MILLIS : SAVE_MILLIS);
    if (this.#database && dueAt < this.#dueAt) {
      this.#dueAt = dueAt;
      this.#alarm.set(dueAt - clock.now());
    }
  }

  save() {
    const { cache, clock } = this.context;
    const { version } = cache;
    if (this.#dueAt === Infinity || !this.#database || !version) {
      this.#dueAt = Infinity;
      return;
    }
    this.#alarm.cancel();
    this.#dueAt = Infinity;
    this.#savedEntry = cache.newest;
    this.#savedRevision = version.revision;
    const entries = cache.entries().filter((entry) => !entry.outdated);
    const saved: Saved = {
      format: FORMAT,
      version,
      vouchedAt: Math.floor(Date.now() - (clock.now() - cache.vouchedAt)),
      entries,
    };
    try {
      const transaction = this.#database.transaction(STORE, "readwrite");
      transaction.onabort = () => this.#warn(transaction.error);
      transaction.objectStore(STORE).put(saved, this.key);
      transaction.commit();
    } catch (error) {
      this.#warn(error);
    }
  }

  close() {
    this.save();
    this.#alarm.cancel();
    this.#database?.close();
    this.#database = undefined;
  }

  async #read(): Promise<[IDBDatabase, Saved | undefined]> {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    const database = await settled(request);
    return [database, await settled(database.transaction(STORE).objectStore(STORE).get(this.key))];
  }

  #warn(error: unknown) {
    this.context.warn(`The cache is not kept in IndexedDB: ${errorOf(error).message}`);
  }
}
