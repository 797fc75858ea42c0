/** The name of a gRPC status. */
export type ErrorCode = "INVALID_ARGUMENT" | "NOT_FOUND" | "FAILED_PRECONDITION" | "UNAUTHENTICATED" | "PERMISSION_DENIED" | "RESOURCE_EXHAUSTED" | "DEADLINE_EXCEEDED" | "CANCELLED" | "ABORTED" | "UNAVAILABLE" | "INTERNAL";
/** A call that failed. One that its caller aborted rejects with the signal's reason instead. */
export declare class ScopecastError extends Error {
    readonly code: ErrorCode;
    /** Whether the same call may work later. */
    readonly isTransient: boolean;
    readonly name = "ScopecastError";
    constructor(code: ErrorCode, message: string, 
    /** Whether the same call may work later. */
    isTransient?: boolean, options?: ErrorOptions);
}
export declare function errorOf(cause: unknown, code?: ErrorCode): ScopecastError;
export declare function demand(condition: unknown, otherwise: string): asserts condition;
/** Calls the application. What it throws is logged, and must not stop the client. */
export declare function tell<A extends unknown[]>(listener: ((...args: A) => void) | undefined, ...args: A): void;
