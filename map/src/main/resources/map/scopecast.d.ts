// scopecast.js is built from client-js, and committed so that the map needs no Node.js to build.
export * from "../../../../../client-js/src/index.js";
