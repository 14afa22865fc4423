import { EngineError } from "../errors.js";
import { isObject, setAttribute, type Value, type ValueObject } from "../values/value.js";

export type Document = ValueObject & { _key: string; _id: string; _rev: string };
export type Edge = Document & { _from: string; _to: string };

const KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/;
const ID = /^[^/]+\/[\w\-.@()+,=;$!*'%:]{1,254}$/;

let clock = 100;

/** A rising number, for ids, revisions and generated keys. */
export function nextTick(): string {
  return String(++clock);
}

/** Checks `source` and makes the document to store from it. */
export function toDocument(source: ValueObject, collection: string, isEdge: boolean): Document {
  const tick = nextTick();
  const key = source._key === undefined ? tick : source._key;
  if (typeof key !== "string" || !KEY.test(key)) throw new EngineError("badKey", "illegal document key");
  if (isEdge && !(isId(source._from) && isId(source._to))) {
    const missing = source._from === undefined || source._to === undefined;
    throw new EngineError(
      "badEdge",
      missing ? "missing '_from' or '_to' attribute" : "edge attribute missing or invalid",
    );
  }
  // Joining makes a flat string, which is smaller and quicker to compare than a concatenation.
  const document: Document = { _key: key, _id: [collection, key].join("/"), _rev: `_${tick}` };
  for (const name in source) {
    if (name !== "_key" && name !== "_id" && name !== "_rev") setAttribute(document, name, source[name] as Value);
  }
  return document;
}

function isId(value: Value | undefined): boolean {
  return typeof value === "string" && ID.test(value);
}

export interface Merging {
  /** If false, a null removes its attribute. */
  keepNull: boolean;
  /** If false, an object replaces the one that was there. */
  mergeObjects: boolean;
}

/** A partial update. Its system attributes are left to `toDocument`. */
export function updated(
  original: ValueObject,
  patch: ValueObject,
  merging: Merging = { keepNull: true, mergeObjects: true },
): ValueObject {
  const result = { ...original };
  for (const [name, value] of Object.entries(patch)) {
    // A new attribute is merged into nothing, which takes the nulls out of it.
    const old = Object.hasOwn(original, name) ? merging.mergeObjects && original[name] : {};
    if (value === null && !merging.keepNull) delete result[name];
    else setAttribute(result, name, isObject(old) && isObject(value) ? updated(old, value, merging) : value);
  }
  return result;
}
