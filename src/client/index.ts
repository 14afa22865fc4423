// Runs in a browser, so nothing in this folder imports from outside it.
export { createClient } from "./client.js";
export { ClientError } from "./client-error.js";
export type {
  Client,
  DistinctResults,
  EdgeQuery,
  Group,
  Grouping,
  Results,
  SortedResults,
  VertexQuery,
} from "./api.js";
export type { Edge, Path, Vertex } from "./documents.js";
export type { MatchResult } from "./match-text.js";
export type { ClientOptions } from "./options.js";
export type { Filter, Pattern } from "./pattern.js";
