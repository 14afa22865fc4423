import { quote } from "../errors/did-you-mean.js";
import type { BlockInput, ReferenceInput } from "./input.js";
import { warnOfUnknownAttribute } from "./likely-mistakes.js";
import { type Block, type Comparison, isWalk, type Reference } from "./pattern.js";
import type { Reading } from "./reading.js";

/** What can be referred to by id. */
export type Names = Pick<Block, "nodes" | "edges">;

export function namesIn(blocks: readonly Names[]): Names {
  return { nodes: blocks.flatMap(({ nodes }) => nodes), edges: blocks.flatMap(({ edges }) => edges) };
}

export function readReference(
  input: ReferenceInput,
  at: string,
  names: Names,
  reading: Reading,
): Reference | undefined {
  reading.count("maxConditions", at);
  const path = reading.attributePath(input.attribute, `${at}.attribute`);
  if ((input.node == null) === (input.edge == null)) return reading.problem(at, "Give exactly one of node and edge.");
  const element =
    input.edge == null
      ? reading.find("node", input.node as string, names.nodes, `${at}.node`)
      : reading.find("edge", input.edge, names.edges, `${at}.edge`);
  if (!element) return undefined;
  if (element.kind === "edge" && isWalk(element)) {
    const message = `The edge ${quote(element.id)} is a walk, so it has no one attribute. Refer to a node or a single hop.`;
    return reading.problem(`${at}.edge`, message);
  }
  warnOfUnknownAttribute(path, element.collections, `${at}.attribute`, reading);
  return { element, ...reading.view.seen(path, element.collections) };
}

export function readComparisons({ comparisons }: BlockInput, at: string, names: Names, reading: Reading): Comparison[] {
  return (comparisons ?? []).flatMap((input, i) => {
    const left = readReference(input.left, `${at}.comparisons.${i}.left`, names, reading);
    const right = readReference(input.right, `${at}.comparisons.${i}.right`, names, reading);
    return left && right ? [{ left, comparator: input.comparator, right }] : [];
  });
}
