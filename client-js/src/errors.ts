/** The name of a gRPC status. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "NOT_FOUND"
  | "FAILED_PRECONDITION"
  | "UNAUTHENTICATED"
  | "PERMISSION_DENIED"
  | "RESOURCE_EXHAUSTED"
  | "DEADLINE_EXCEEDED"
  | "CANCELLED"
  | "ABORTED"
  | "UNAVAILABLE"
  | "INTERNAL";

/** A call that failed. One that its caller aborted rejects with the signal's reason instead. */
export class ScopecastError extends Error {
  override readonly name = "ScopecastError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** Whether the same call may work later. */
    readonly isTransient = code === "UNAVAILABLE" || code === "DEADLINE_EXCEEDED",
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function errorOf(cause: unknown, code: ErrorCode = "INTERNAL"): ScopecastError {
  return cause instanceof ScopecastError
    ? cause
    : new ScopecastError(code, cause instanceof Error ? cause.message : `${cause}`, false, {
        cause,
      });
}

export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) {
    throw new ScopecastError("INVALID_ARGUMENT", otherwise);
  }
}

/** Calls the application. What it throws is logged, and must not stop the client. */
export function tell<A extends unknown[]>(
  listener: ((...args: A) => void) | undefined,
  ...args: A
) {
  try {
    listener?.(...args);
  } catch (error) {
    console.error("A listener of Scopecast threw", error);
  }
}
