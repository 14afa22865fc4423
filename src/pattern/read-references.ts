import { quote } from "../errors/did-you-mean.js";
import type { BlockInput, ReferenceInput } from "./input.js";
import { warnOfConditions, warnOfUnknownAttribute } from "./likely-mistakes.js";
import {
  bindingBlocks,
  type Block,
  type Comparison,
  type Count,
  countsOf,
  isWalk,
  type Pattern,
  type Reference,
} from "./pattern.js";
import type { Reading } from "./reading.js";

/** What can be referred to by id. */
export interface Names extends Pick<Block, "nodes" | "edges"> {
  readonly counts: readonly Count[];
}

export function namesIn(blocks: readonly Pick<Block, "nodes" | "edges">[], counts: readonly Count[]): Names {
  return { nodes: blocks.flatMap(({ nodes }) => nodes), edges: blocks.flatMap(({ edges }) => edges), counts };
}

/** What a pattern's matches bind. */
export function namesOf(pattern: Pattern): Names {
  return namesIn(bindingBlocks(pattern), countsOf(pattern));
}

export function readReference(
  input: ReferenceInput,
  at: string,
  names: Names,
  reading: Reading,
): Reference | undefined {
  reading.count("maxConditions", at);
  const { node, edge, count } = input;
  const along = input.along ?? undefined;
  const path = reading.attributePath(input.attribute, `${at}.attribute`);
  if ([node, edge, count].filter((id) => id != null).length !== 1)
    return reading.problem(at, "Give exactly one of node, edge and count.");
  if (along && edge == null) return reading.problem(`${at}.along`, "along is only for an edge.");
  if (count != null) {
    if (input.attribute !== "_id") reading.problem(`${at}.attribute`, "A count is a number, and has no attributes.");
    const element = reading.find("count", count, names.counts, `${at}.count`);
    return element && { element, path: [] };
  }
  const element =
    edge == null
      ? reading.find("node", node as string, names.nodes, `${at}.node`)
      : reading.find("edge", edge, names.edges, `${at}.edge`);
  if (!element) return undefined;
  if (!along && element.kind === "edge" && isWalk(element)) {
    const message = `The edge ${quote(element.id)} is a walk, so it has no one attribute. Give along: HOPS, SUM, MIN or MAX.`;
    return reading.problem(`${at}.along`, message);
  }
  if (along === "HOPS") return { element, path: [], along };
  if (along)
    warnOfConditions(
      { kind: "number", ordering: ">=", value: 0, path, at: `${at}.attribute` },
      element.collections,
      reading,
    );
  else warnOfUnknownAttribute(path, element.collections, `${at}.attribute`, reading);
  return { element, along, ...reading.view.seen(path, element.collections) };
}

export function readComparisons({ comparisons }: BlockInput, at: string, names: Names, reading: Reading): Comparison[] {
  return (comparisons ?? []).flatMap((input, i) => {
    const left = readReference(input.left, `${at}.comparisons.${i}.left`, names, reading);
    const right = readReference(input.right, `${at}.comparisons.${i}.right`, names, reading);
    return left && right ? [{ left, comparator: input.comparator, right }] : [];
  });
}
