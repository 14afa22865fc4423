import type { CollectionKind } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { allOf, type Filter } from "./filter.js";
import type { ConditionInput, EdgeInput, Maybe, NodeInput } from "./input.js";
import type { PatternEdge, PatternNode } from "./pattern.js";
import { readCondition } from "./read-condition.js";
import type { Reading } from "./reading.js";

export function readNode(input: NodeInput, index: number, at: string, reading: Reading): PatternNode {
  const collections = readCollections("vertex", input.collection, `${at}.collection`, reading);
  return { id: input.id, index, at, collections, filter: readConditions(input.userData, at, reading) };
}

/** Undefined where an end is unknown. */
export function readEdge(
  input: EdgeInput,
  index: number,
  at: string,
  nodes: readonly PatternNode[],
  reading: Reading,
): PatternEdge | undefined {
  const source = findById("node", input.source, nodes, `${at}.source`, reading);
  const target = findById("node", input.target, nodes, `${at}.target`, reading);
  const collections = readCollections("edge", input.name, `${at}.name`, reading);
  const filter = readConditions(input.userData, at, reading);
  return source && target && { id: input.id, index, at, collections, filter, source, target };
}

export function findById<T extends { readonly id: string }>(
  noun: string,
  id: string,
  known: readonly T[],
  at: string,
  reading: Reading,
): T | undefined {
  const found = known.find((element) => element.id === id);
  if (found) return found;
  const hint = didYouMean(
    id,
    known.map((element) => element.id),
  );
  return reading.problem(at, `There is no ${noun} ${quote(id)} to refer to here.${hint}`);
}

function readConditions(userData: readonly ConditionInput[], at: string, reading: Reading): Filter {
  return allOf(...userData.map((condition, i) => readCondition(condition, `${at}.userData.${i}`, reading)));
}

function readCollections(kind: CollectionKind, name: Maybe<string>, at: string, reading: Reading): readonly string[] {
  const known = reading.catalog.names(kind);
  if (name == null) reading.problem(at, `Name the ${kind} collection.`);
  else if (!known.includes(name))
    reading.problem(at, `The graph has no ${kind} collection ${quote(name)}.${didYouMean(name, known)}`);
  return name == null ? known : [name];
}
