export { startEngine } from "./http/server.js";
export type { EngineOptions, RunningEngine } from "./options.js";
export { startEngineThread } from "./thread.js";
