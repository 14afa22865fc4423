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
import type { ValidationContext } from "./validation-context.js";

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
  validation: ValidationContext,
): Reference | undefined {
  validation.count("maxConditions", at);
  const { node, edge, count } = input;
  const along = input.along ?? undefined;
  const path = validation.attributePath(input.attribute, `${at}.attribute`);
  if ([node, edge, count].filter((id) => id != null).length !== 1)
    return validation.problem(at, "Give exactly one of node, edge and count.");
  if (along && edge == null) return validation.problem(`${at}.along`, "along is only for an edge.");
  if (count != null) {
    if (input.attribute !== "_id") validation.problem(`${at}.attribute`, "A count is a number, and has no attributes.");
    const element = validation.find("count", count, names.counts, `${at}.count`);
    return element && { element, path: [] };
  }
  const element =
    edge == null
      ? validation.find("node", node as string, names.nodes, `${at}.node`)
      : validation.find("edge", edge, names.edges, `${at}.edge`);
  if (!element) return undefined;
  if (!along && element.kind === "edge" && isWalk(element)) {
    const message = `The edge ${quote(element.id)} is a walk, so it has no one attribute. Give along: HOPS, SUM, MIN or MAX.`;
    return validation.problem(`${at}.along`, message);
  }
  if (along === "HOPS") return { element, path: [], along };
  if (along)
    warnOfConditions(
      { kind: "number", ordering: ">=", value: 0, path, at: `${at}.attribute` },
      element.collections,
      validation,
    );
  else warnOfUnknownAttribute(path, element.collections, `${at}.attribute`, validation);
  return { element, along, ...validation.view.seen(path, element.collections) };
}

export function readComparisons(
  { comparisons }: BlockInput,
  at: string,
  names: Names,
  validation: ValidationContext,
): Comparison[] {
  return (comparisons ?? []).flatMap((input, i) => {
    const left = readReference(input.left, `${at}.comparisons.${i}.left`, names, validation);
    const right = readReference(input.right, `${at}.comparisons.${i}.right`, names, validation);
    return left && right ? [{ left, comparator: input.comparator, right }] : [];
  });
}
