import type { AttributePath } from "../../json/attribute-path.js";
import { isJsonObject, type JsonObject } from "../../json/json.js";

export const VERTEX = "{ _id _document }";
export const EDGE = "{ _id _from _to _document _via { _id } }";

export interface FoundVertex {
  readonly _id: string;
  /** Null if it was removed after it matched, and for an inferred edge. */
  readonly _document: JsonObject | null;
}

export interface FoundEdge extends FoundVertex {
  readonly _from: string;
  readonly _to: string;
  readonly _via: readonly { readonly _id: string }[];
}

export function vertexDocument({ _id, _document }: FoundVertex): JsonObject {
  return { _id, ..._document };
}

export function edgeDocument({ _id, _from, _to, _via, _document }: FoundEdge): JsonObject {
  return { _id, _from, _to, ..._document, ...(_via.length > 0 && { _via: _via.map((vertex) => vertex._id) }) };
}

export type Cell = string | number | boolean | null;

export const cellOf = (value: unknown): Cell =>
  typeof value === "object" && value !== null ? JSON.stringify(value) : (value as Cell);

/** Each value that a document holds, with the path to it. A list, or an empty object, is its JSON text. */
export function* cellsOf(document: JsonObject, path: AttributePath = []): Generator<[AttributePath, Cell]> {
  for (const [name, value] of Object.entries(document)) {
    if (isJsonObject(value) && Object.keys(value).length > 0) yield* cellsOf(value, [...path, name]);
    else yield [[...path, name], cellOf(value)];
  }
}
