import { createHash } from "node:crypto";
import { isStringArray, toBool, toInteger, toText, type Value } from "../values/value.js";
import type { Arguments, CallContext, Library } from "./function.js";
import { regexTest } from "./patterns.js";

const SURROGATE = /[\ud800-\udfff]/;

/** AQL counts code points, where JavaScript counts UTF-16 units. */
export function characterCount(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

function substring(text: string, offset: number, count: number): string {
  const from = offset < 0 ? Math.max(0, characterCount(text) + offset) : offset;
  const to = from + Math.max(0, count);
  return SURROGATE.test(text) ? [...text].slice(from, to).join("") : text.slice(from, to);
}

function contains([value, search, wantsIndex = false]: Arguments): Value {
  const text = toText(value);
  const needle = toText(search);
  const index = needle === "" ? -1 : text.indexOf(needle);
  if (!toBool(wantsIndex)) return index >= 0;
  return index < 0 ? -1 : characterCount(text.slice(0, index));
}

function startsWith([text, prefix, atLeast = 1]: Arguments, context: CallContext): Value {
  if (typeof text !== "string") return context.fail();
  if (typeof prefix === "string") return text.startsWith(prefix);
  if (!isStringArray(prefix) || typeof atLeast !== "number" || atLeast < 0) return context.fail();
  return prefix.filter((each) => text.startsWith(each)).length >= atLeast;
}

/** A lone array stands for its members. */
function join(values: Value[], separator: string): string {
  const parts = values.length === 1 && Array.isArray(values[0]) ? values[0] : values;
  return parts
    .filter((part) => part !== null)
    .map(toText)
    .join(separator);
}

export const stringFunctions: Library = {
  LOWER: [1, 1, ([text]) => toText(text).toLowerCase()],
  CHAR_LENGTH: [1, 1, ([text]) => characterCount(toText(text))],
  CONTAINS: [2, 3, contains],
  STARTS_WITH: [2, 3, startsWith],
  LEFT: [2, 2, ([text, count]) => substring(toText(text), 0, toInteger(count))],
  RIGHT: [2, 2, ([text, count]) => substring(toText(text), -toInteger(count), toInteger(count))],
  SUBSTRING: [2, 3, ([text, offset, count = Infinity]) => substring(toText(text), toInteger(offset), toInteger(count))],
  CONCAT: [1, Infinity, (args) => join(args, "")],
  CONCAT_SEPARATOR: [2, Infinity, ([separator, ...values]) => join(values, toText(separator))],
  MD5: [1, 1, ([text]) => createHash("md5").update(toText(text)).digest("hex")],
  REGEX_TEST: [
    2,
    3,
    ([text, pattern, ignoreCase = false], context) =>
      regexTest(toText(text), toText(pattern), toBool(ignoreCase), context) ?? context.fail("invalidRegex"),
  ],
};
