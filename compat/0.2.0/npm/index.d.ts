export { Scopecast } from "./client.js";
export { type ErrorCode, ScopecastError } from "./errors.js";
export type * from "./types.js";
