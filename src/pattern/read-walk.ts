// The fields of an edge that say how it is walked.
import { quote } from "../errors/did-you-mean.js";
import { ALWAYS, type Condition, type Filter, type Seen } from "./filter.js";
import type { EdgeInput } from "./input.js";
import { warnOfConditions } from "./likely-mistakes.js";
import { enforce } from "./limits.js";
import type { Direction, PatternEdge } from "./pattern.js";
import { checkCollection } from "./read-collections.js";
import type { Reading } from "./reading.js";

export function readHops(
  input: EdgeInput,
  at: string,
  reading: Reading,
): Pick<PatternEdge, "minHops" | "maxHops" | "shortest" | "ties"> {
  const { minHops, shortest, ties = false } = input;
  const maxHops = input.maxHops ?? Math.max(minHops, 1);
  enforce(reading.limits, "maxHops", maxHops, `${at}.${input.maxHops == null ? "minHops" : "maxHops"}`);
  if (maxHops < minHops) reading.problem(`${at}.maxHops`, `maxHops must be at least minHops, which is ${minHops}.`);
  if (shortest && input.maxHops == null)
    reading.problem(`${at}.maxHops`, "shortest needs maxHops: say how far to search.");
  if (shortest && minHops > 1) reading.problem(`${at}.minHops`, "With shortest, minHops must be 0 or 1.");
  if (ties && !shortest)
    reading.problem(`${at}.ties`, "ties needs shortest: true. Without it, every walk is a match anyway.");
  return { minHops, maxHops, shortest, ties };
}

/** With the test that a stored edge must pass to have one. */
export function readWeight(
  input: EdgeInput,
  collections: readonly string[],
  edgeAt: string,
  reading: Reading,
): { weight?: Seen; isWeighable: Filter } {
  if (input.weight == null) return { isWeighable: ALWAYS };
  const at = `${edgeAt}.weight`;
  if (!input.shortest) reading.problem(at, "weight needs shortest: true. To rank all walks, order by along: SUM.");
  const weight = reading.view.seen(reading.attributePath(input.weight, at), collections);
  const isWeighable: Condition = { ...weight, at, kind: "number", ordering: ">=", value: 0 };
  warnOfConditions(isWeighable, collections, reading);
  return { weight, isWeighable };
}

export function readDirections(
  input: EdgeInput,
  collections: readonly string[],
  edgeAt: string,
  reading: Reading,
): Pick<PatternEdge, "direction" | "directions"> {
  if (!input.directions?.length) return { direction: input.direction };
  enforce(reading.limits, "maxListLength", input.directions.length, `${edgeAt}.directions`);
  const given = new Map<string, Direction>();
  input.directions.forEach(({ name, direction }, i) => {
    const at = `${edgeAt}.directions.${i}.name`;
    if (reading.catalog.get(name)?.kind !== "edge") checkCollection("edge", name, at, reading);
    else if (!collections.includes(name))
      reading.problem(at, `This edge does not use ${quote(name)}. Add it to names.`);
    else if ((given.get(name) ?? direction) !== direction)
      reading.problem(at, `${quote(name)} already has another direction. For both, give ANY.`);
    given.set(name, direction);
  });
  const directions = new Map(collections.map((name) => [name, given.get(name) ?? input.direction]));
  const [shared = input.direction, ...others] = new Set(directions.values());
  return others.length === 0 ? { direction: shared } : { direction: "ANY", directions };
}
