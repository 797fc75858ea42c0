import { errorOf, ScopecastError } from "./errors.js";
import { Attempt } from "./time.js";
import type { Options } from "./types.js";
import type { Parameters } from "./wire.js";

/** About what the headers of a request and its response take, with their packets. */
export const EXCHANGE_BYTES = 600;
const MAX_EVENT_CHARS = 4 << 20;

/** Calls the HTTP API. Every failure is a `ScopecastError`, or the reason of the caller's signal. */
export class Http {
  bytes = 0;
  #hasHeard = false;
  #token: Promise<string | undefined> | undefined;

  constructor(
    readonly base: URL,
    private readonly options: Options,
  ) {}

  /** `patience` is how long the server may stay silent. Returns the reply and its size. */
  async get<T>(
    path: string,
    parameters: Parameters,
    patience: number,
    signal: AbortSignal,
  ): Promise<[T, number]> {
    const attempt = new Attempt(signal);
    try {
      const [response, sent] = await this.#open(path, parameters, patience, attempt);
      let text = "";
      for await (const part of textOf(response)) {
        text += part;
        attempt.limit(patience, () => this.#unavailable("its reply has stalled"));
      }
      this.bytes += text.length;
      // The sign-in page of a public network comes with status 200, and fails here.
      const json = JSON.parse(text);
      if (!Number.isInteger(json?.revision)) {
        throw new Error("the reply is not from a Scopecast server");
      }
      this.#hasHeard = true;
      return [json, sent + text.length];
    } catch (error) {
      throw this.#explain(error, attempt);
    } finally {
      attempt.release();
    }
  }

  /**
   * Reads server-sent events until the stream fails. `EventSource` could send no token, and would
   * not notice silence. `onEvent` returns how long the next event may take.
   */
  async listen(
    path: string,
    parameters: Parameters,
    patience: number,
    signal: AbortSignal,
    onEvent: (name: string, data: unknown) => number,
  ): Promise<never> {
    const attempt = new Attempt(signal);
    try {
      const [response] = await this.#open(path, parameters, patience, attempt);
      const token = this.#token;
      let text = "";
      for await (const part of textOf(response)) {
        this.bytes += part.length;
        const events = (text + part).split("\n\n");
        text = events.pop() ?? "";
        if (text.length > MAX_EVENT_CHARS) {
          break;
        }
        for (const event of events) {
          attempt.signal.throwIfAborted();
          const name = /^event: (\w+)/m.exec(event)?.[1];
          const data = JSON.parse(/(?:^|\n)data: ([^\n]*)/.exec(event)?.[1] ?? "null");
          if (name === "end") {
            if (data.status === "UNAUTHENTICATED" && this.#token === token) {
              this.#token = undefined;
            }
            throw new ScopecastError(
              data.status,
              data.message,
              data.status !== "PERMISSION_DENIED",
            );
          }
          if (name) {
            attempt.limit(onEvent(name, data), () => this.#unavailable("it has gone silent"));
          }
        }
      }
      throw new Error("it ended the stream");
    } catch (error) {
      throw this.#explain(error, attempt);
    } finally {
      attempt.abort();
      attempt.release();
    }
  }

  async #open(
    path: string,
    parameters: Parameters,
    patience: number,
    attempt: Attempt,
  ): Promise<[Response, number]> {
    const url = new URL(`v1/${path}`, this.base);
    for (const [name, value] of Object.entries(parameters)) {
      if (value !== undefined) {
        url.searchParams.set(name, `${value}`);
      }
    }
    for (let mayRefresh = typeof this.options.token === "function"; ; mayRefresh = false) {
      this.#token ??= this.#fetchToken();
      const pending = this.#token;
      attempt.limit(2 * patience, () => {
        this.#token = undefined;
        return new ScopecastError("UNAVAILABLE", "no token came in time");
      });
      const token = await attempt.race(pending);
      // Aborting also closes a connection that has died silently, so the next attempt gets another.
      attempt.limit(patience, () => this.#unavailable("it does not answer"));
      const sent = EXCHANGE_BYTES + url.search.length;
      this.bytes += sent;
      const response = await (this.options.fetch ?? fetch)(url, {
        headers: token ? { Authorization: `Bearer ${token}` } : {},
        signal: attempt.signal,
      });
      if (response.ok) {
        return [response, sent];
      }
      const failure = await failureOf(response, this.#hasHeard);
      if (response.status === 401 && this.#token === pending) {
        this.#token = undefined;
      }
      if (response.status !== 401 || !mayRefresh) {
        throw failure;
      }
    }
  }

  /** The application may have failed for want of a network, so its failure counts as passing. */
  async #fetchToken() {
    const { token } = this.options;
    try {
      return await (typeof token === "function" ? Promise.resolve().then(token) : token);
    } catch (cause) {
      this.#token = undefined;
      throw new ScopecastError(
        "UNAVAILABLE",
        `no token could be had: ${errorOf(cause).message}`,
        true,
        { cause },
      );
    }
  }

  #explain(error: unknown, attempt: Attempt): unknown {
    if (attempt.signal.aborted) {
      return attempt.signal.reason;
    }
    if (error instanceof ScopecastError) {
      return error;
    }
    // A browser does not say whether it was the network or its rules for other origins.
    const isForeign =
      error instanceof TypeError &&
      (globalThis.location?.origin ?? this.base.origin) !== this.base.origin;
    const hint = isForeign ? "; is this page's origin in scopecast.auth.allowed-origins?" : "";
    return this.#unavailable(errorOf((error as Error).cause ?? error).message + hint, error);
  }

  #unavailable(why: string, cause?: unknown) {
    return new ScopecastError("UNAVAILABLE", `cannot reach ${this.base.origin}: ${why}`, true, {
      cause,
    });
  }
}

/** Not all browsers can iterate over a stream. */
async function* textOf(response: Response): AsyncGenerator<string> {
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    yield decoder.decode(part.value, { stream: true });
  }
}

/** Once the real server has been heard, any other reply is from a proxy or a sign-in page, and may pass. */
async function failureOf(response: Response, hasHeard: boolean): Promise<ScopecastError> {
  const isTransient = response.status === 429 || response.status > 500;
  const text = await response.text();
  const { status, message } = text.startsWith('{"status":')
    ? JSON.parse(text)
    : { status: undefined, message: undefined };
  return status && message
    ? new ScopecastError(status, message, isTransient)
    : new ScopecastError(
        isTransient || hasHeard ? "UNAVAILABLE" : "FAILED_PRECONDITION",
        `the server answered with status ${response.status}, and not as a Scopecast server's HTTP port does`,
      );
}
