import { type AttributePath, isJsonObject, type JsonObject, printAttributePath } from "../catalog/attribute-path.js";
import { collectionOf } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import type { View } from "../pattern/view.js";
import { type Changes, failure, writesOf } from "./changes.js";

/** Throws `FORBIDDEN` unless the caller may write these attributes into this collection. */
export function requireWrite(view: View, collection: string, attributes: JsonObject, at: string): void {
  const { write, hidden } = view.grant(collection);
  if (!write) throw failure("FORBIDDEN", at, `Your role may not write ${quote(collection)}.`);
  const touched = hidden.find((path) => overwrites(attributes, path));
  if (touched)
    throw failure("FORBIDDEN", at, `Your role may not write the attribute ${quote(printAttributePath(touched))}.`);
}

/** What can be refused before anything is locked. */
export function requireRights(changes: Changes, view: View): void {
  const { vertices, annotations, removals } = changes;
  for (const { collection, attributes, at } of writesOf(changes)) requireWrite(view, collection, attributes, at);
  for (const { collection, matchOn = [], at } of vertices) {
    if (matchOn.some((path) => view.seen(path, [collection]).concealed))
      throw failure("FORBIDDEN", `${at}.matchOn`, "Your role may not match on an attribute that is partly hidden.");
  }
  for (const { node, attributes, at } of annotations) {
    if (attributes && node.collections.length === 1) requireWrite(view, node.collections.join(), attributes, at);
  }
  for (const { id, at } of removals) requireWrite(view, collectionOf(id), {}, at);
}

/** Whatever is no object replaces all that was below it. */
function overwrites(value: unknown, [name, ...rest]: AttributePath): boolean {
  if (name === undefined || !isJsonObject(value)) return true;
  return Object.hasOwn(value, name) && overwrites(value[name], rest);
}
