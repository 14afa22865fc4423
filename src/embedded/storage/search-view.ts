import type { InvertedIndex } from "../search/inverted-index.js";
import type { Collection } from "./collection.js";

export interface ViewSource {
  collection: Collection;
  index: InvertedIndex;
}

/** A View of ArangoSearch. The kind `arangosearch` owns its sources, and `search-alias` borrows inverted indexes. */
export interface SearchView {
  id: string;
  name: string;
  type: "arangosearch" | "search-alias";
  sources: ViewSource[];
}
