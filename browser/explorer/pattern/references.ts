// How comparisons, orders and parts depend on the nodes, edges and counts that they name.
import { asText } from "./conditions.js";
import {
  blocksOf,
  changed,
  edgesOf,
  encloses,
  endOf,
  hopsOf,
  isBound,
  isObject,
  type Json,
  listIn,
  nodesOf,
  type Path,
  type Pattern,
  type PlacedBlock,
} from "./model.js";

export interface Comparison {
  readonly path: Path;
  readonly block: PlacedBlock;
  readonly value: Json;
}

export const SIDES = ["left", "right"] as const;

export function comparisonsOf(pattern: Pattern): Comparison[] {
  return blocksOf(pattern).flatMap((block) =>
    listIn(block.value.comparisons).flatMap((value, i) =>
      isObject(value) ? { path: [...block.path, "comparisons", i], block, value } : [],
    ),
  );
}

/** The entry of `counts` that holds this part. */
export const countOf = ({ parent, path }: PlacedBlock): Json =>
  listIn(parent?.value.counts)[Number(path.at(-2))] as Json;

export const names = (reference: unknown, kind: "node" | "edge" | "count", id: unknown): boolean =>
  isObject(reference) && reference[kind] != null && asText(reference[kind]) === asText(id);

/** The blocks that declare what a reference names. Parts beside each other may use the same id. */
export function homesOf(pattern: Pattern, reference: unknown): PlacedBlock[] {
  return blocksOf(pattern).filter(
    ({ value }) =>
      value.nodes?.some(({ id }) => names(reference, "node", id)) ||
      value.edges?.some(({ id }) => names(reference, "edge", id)) ||
      listIn(value.counts).some((count) => names(reference, "count", (count as Json).id)),
  );
}

/** A block sees the blocks around it, and the optional parts within it. */
const sees = (block: PlacedBlock, home: PlacedBlock): boolean =>
  encloses(home, block) || (encloses(block, home) && isBound(home));

/** The comparisons that name something which they cannot see. */
export function brokenComparisons(pattern: Pattern): Comparison[] {
  return comparisonsOf(pattern).filter(({ block, value }) =>
    SIDES.some((side) => !homesOf(pattern, value[side]).some((home) => sees(block, home))),
  );
}

/** Whether an edge or a comparison within the part names something outside it. */
export function isAttached(pattern: Pattern, part: PlacedBlock): boolean {
  const nodes = nodesOf(pattern);
  const isWithin = ({ block }: { block: PlacedBlock }): boolean => encloses(part, block);
  const named = [
    ...edgesOf(pattern)
      .filter(isWithin)
      .flatMap((edge) => [endOf(nodes, edge, "source")?.block, endOf(nodes, edge, "target")?.block]),
    ...comparisonsOf(pattern)
      .filter(isWithin)
      .flatMap(({ value }) => SIDES.flatMap((side) => homesOf(pattern, value[side]))),
  ];
  return named.some((home) => home && !encloses(part, home));
}

/** A copy without one entry of a list, and without the list if that was its last. */
export function withoutEntry(pattern: Pattern, path: Path): Pattern {
  const rest = changed(pattern, path, () => undefined);
  return changed(rest, path.slice(0, -1), (list) => (listIn(list).length > 0 ? list : undefined));
}

function isInMatches(pattern: Pattern, reference: Json): boolean {
  const node = nodesOf(pattern).find(({ id }) => names(reference, "node", id))?.value;
  const edge = edgesOf(pattern).find(({ id }) => names(reference, "edge", id))?.value;
  if (node && reference.score && !(node.search ?? node.near ?? node.similar)) return false;
  if (edge && !reference.along && hopsOf(edge).max > 1) return false;
  return homesOf(pattern, reference).some(isBound);
}

/** Matches can be sorted and told apart only by what they hold. */
export function withoutStaleOrder(pattern: Pattern): Pattern {
  const rest = ["orderBy", "distinctOn"].reduce(
    (so, name) =>
      listIn(so[name]).reduceRight(
        (left: Pattern, each, i) => (isInMatches(pattern, each as Json) ? left : withoutEntry(left, [name, i])),
        so,
      ),
    pattern,
  );
  return pattern.distinctOn && !rest.distinctOn ? changed(rest, ["keep"], () => undefined) : rest;
}
