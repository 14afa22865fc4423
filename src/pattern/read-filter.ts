import { allOf, ALWAYS, type Filter, mapConditions } from "./filter.js";
import type { FilterInput, Maybe } from "./input.js";
import { warnOfConditions } from "./likely-mistakes.js";
import { enforce } from "./limits.js";
import { readCondition } from "./read-condition.js";
import type { Reading } from "./reading.js";

/** A test of the documents of these collections. What is hidden from the caller is missing to it. */
export function readFilter(
  input: Maybe<FilterInput>,
  collections: readonly string[],
  at: string,
  reading: Reading,
): Filter {
  const filter = readLevel(input, at, reading, 1);
  warnOfConditions(filter, collections, reading);
  return mapConditions(filter, (condition) => ({ ...condition, ...reading.view.seen(condition.path, collections) }));
}

function readLevel(
  input: Maybe<FilterInput>,
  at: string,
  reading: Reading,
  depth: number,
  isInElement = false,
): Filter {
  if (input == null) return ALWAYS;
  enforce(reading.limits, "maxFilterDepth", depth, at);
  const inner = (filter: FilterInput, field: string): Filter =>
    readLevel(filter, `${at}.${field}`, reading, depth + 1, isInElement);
  const { userData, example, and, or, not } = input;

  const filters = (userData ?? []).map((condition, i) =>
    readCondition(condition, `${at}.userData.${i}`, reading, isInElement),
  );
  for (const [name, value] of Object.entries(example ?? {})) {
    reading.count("maxConditions", `${at}.example`);
    filters.push({ kind: "equals", path: [name], value, at: `${at}.example` });
  }
  and?.forEach((each, i) => filters.push(inner(each, `and.${i}`)));
  if (or) filters.push({ kind: "or", of: or.map((each, i) => inner(each, `or.${i}`)) });
  if (not) filters.push({ kind: "not", of: inner(not, "not") });
  for (const kind of ["some", "every"] as const) {
    const [given, place] = [input[kind], `${at}.${kind}`];
    if (!given) continue;
    reading.count("maxConditions", place);
    const path = reading.attributePath(given.attribute, `${place}.attribute`, isInElement);
    filters.push({ kind, path, at: place, where: readLevel(given.where, `${place}.where`, reading, depth + 1, true) });
  }
  // A filter with no condition in it is still written out as AQL.
  if (depth > 1 && (filters.length === 0 || or?.length === 0)) reading.count("maxConditions", at);
  return allOf(...filters);
}
