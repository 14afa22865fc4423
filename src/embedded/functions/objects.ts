import { collate } from "../values/collation.js";
import { attributeOf, isObject, toBool, toText, type Value, type ValueObject } from "../values/value.js";
import { flatten } from "./arrays.js";
import type { AqlFunction, Arguments, CallContext, Library } from "./function.js";

function selectAttributes(keepNamed: boolean): AqlFunction {
  const call = ([object, ...rest]: Arguments, context: CallContext): Value => {
    if (!isObject(object)) return context.fail();
    const names = new Set(flatten(rest, 1).map((name) => (typeof name === "number" ? toText(name) : name)));
    return Object.fromEntries(Object.entries(object).filter(([name]) => names.has(name) === keepNamed));
  };
  return [2, Infinity, call];
}

function merge(args: Arguments, context: CallContext): Value {
  const objects = args.length < 2 && Array.isArray(args[0]) ? args[0] : args;
  if (!objects.every(isObject)) return context.fail();
  return Object.fromEntries(objects.flatMap((object: ValueObject) => Object.entries(object)));
}

/** Of two equal names, the first counts. */
function zip([names, values]: Arguments, context: CallContext): Value {
  if (!Array.isArray(names) || !Array.isArray(values) || names.length !== values.length) return context.fail();
  return Object.fromEntries(names.map((name, i) => [toText(name), values[i] as Value] as const).reverse());
}

function attributes([object, hideSystem = false, sort = false]: Arguments, context: CallContext): Value {
  if (!isObject(object)) return context.fail();
  const names = Object.keys(object).filter((name) => !(toBool(hideSystem) && name.startsWith("_")));
  return toBool(sort) ? names.sort(collate) : context.anyOrder(names);
}

/** The id that a string or a document stands for. */
export function idOf(value: Value): string | undefined {
  const id = isObject(value) ? attributeOf(value, "_id") : value;
  return typeof id === "string" && id.includes("/") ? id : undefined;
}

function isSameCollection([name, document]: Arguments, context: CallContext): Value {
  const id = idOf(document);
  if (typeof name !== "string" || id === undefined) return context.fail();
  return id.indexOf("/") === name.length && id.startsWith(name);
}

function parseIdentifier([document]: Arguments, context: CallContext): Value {
  const [collection, key, ...rest] = idOf(document)?.split("/") ?? [];
  return collection === undefined || key === undefined || rest.length > 0 ? context.fail() : { collection, key };
}

export const objectFunctions: Library = {
  KEEP: selectAttributes(true),
  UNSET: selectAttributes(false),
  MERGE: [1, Infinity, merge],
  ZIP: [2, 2, zip],
  HAS: [2, 2, ([object, name]) => isObject(object) && Object.hasOwn(object, toText(name))],
  ATTRIBUTES: [1, 3, attributes],
  IS_SAME_COLLECTION: [2, 2, isSameCollection],
  PARSE_IDENTIFIER: [1, 1, parseIdentifier],
};
