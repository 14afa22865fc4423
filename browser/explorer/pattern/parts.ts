// Moves edges, with what hangs on them, into parts and out of them.
import { appended, freeId, touches, withFields, withoutPart } from "./edits.js";
import {
  type Block,
  blocksOf,
  type DrawnEdge,
  edgesOf,
  isBound,
  type Json,
  listIn,
  nodesOf,
  PART_LISTS,
  type Path,
  type Pattern,
  type Placed,
  type PlacedBlock,
  type Role,
} from "./model.js";
import { brokenComparisons, comparisonsOf, countOf, homesOf, SIDES, withoutStaleOrder } from "./references.js";

const CONTENTS = ["nodes", "edges", "comparisons", ...PART_LISTS] as const;

/** One way to cut a block at an edge. */
export interface Split {
  /** The end of the edge that goes with it. Neither does where the edge closes a cycle. */
  readonly end?: string;
  readonly part: Block;
}

/** The ways to cut an edge's block. The first moves the least, so it does not depend on the order of drawing. */
export function splitsAt({ block, value: cut }: Placed<DrawnEdge>): [Split, ...Split[]] {
  const nodes = block.value.nodes ?? [];
  const others = (block.value.edges ?? []).filter((edge) => edge !== cut);
  const ends = [cut.target, cut.source].map(String);
  const splits = ends.flatMap((end, i) => {
    const reached = new Set([end]);
    for (const id of reached) {
      for (const edge of others) if (touches(edge, id)) reached.add(String(edge.source)).add(String(edge.target));
    }
    const moved = nodes.filter(({ id }) => reached.has(String(id)));
    if (moved.length < reached.size || reached.has(ends[1 - i] as string)) return [];
    const edges = block.value.edges?.filter((edge) => edge === cut || reached.has(String(edge.source)));
    return { end, part: withDependants({ nodes: moved, edges }, block.value) };
  });
  // Of two sides of one size, the one with conditions is more likely what the question is about.
  const size = ({ part }: Split): number =>
    nodesOf(part).length +
    (part.nodes?.some((node) => node.userData?.length || node.where || node.vertexIds) ? 0.5 : 0);
  const [first = { part: withDependants({ nodes: [], edges: [cut] }, block.value) }, ...rest] = splits.toSorted(
    (a, b) => size(a) - size(b),
  );
  return [first, ...rest];
}

/** Adds the block's parts and comparisons that name something in `part`. */
function withDependants(part: Block, block: Block): Block {
  const namesIt = (holder: Block): boolean =>
    [
      ...edgesOf(holder).flatMap(({ value }) => [{ node: value.source }, { node: value.target }]),
      ...comparisonsOf(holder).flatMap(({ value }) => SIDES.map((side) => value[side])),
    ].some((reference) => homesOf(part, reference).length > 0 && homesOf(holder, reference).length === 0);
  for (const name of [...PART_LISTS, "comparisons"]) {
    const next = listIn(block[name]).find((each) => !listIn(part[name]).includes(each) && namesIt({ [name]: [each] }));
    if (next) return withDependants(appended(part, [name], next), block);
  }
  return part;
}

/** Whether all of the edge's part hangs on this edge. */
export function leadsPart(edge: Placed<DrawnEdge>): boolean {
  const { parent, value } = edge.block;
  return parent !== undefined && splitsAt(edge)[0].part.edges?.length === value.edges?.length;
}

function withPart(pattern: Pattern, at: Path, role: Role, part: Block, count?: Json): Pattern {
  if (role === "main")
    return CONTENTS.filter((name) => part[name]).reduce(
      (so, name) => appended(so, [...at, name], ...listIn(part[name])),
      pattern,
    );
  const taken = blocksOf(pattern).flatMap(({ value }) => listIn(value.counts) as Json[]);
  const id = freeId("count", [...taken, ...nodesOf(pattern), ...edgesOf(pattern)]);
  return appended(pattern, [...at, role], role === "counts" ? { id, ...count, part } : part);
}

function withSplit(pattern: Pattern, block: PlacedBlock, { part }: Split, role: Role, count?: Json): Pattern {
  const rest = CONTENTS.filter((name) => name in part).map((name) => {
    const left = listIn(block.value[name]).filter((each) => !listIn(part[name]).includes(each));
    return [name, left.length > 0 || name === "nodes" || name === "edges" ? left : undefined] as const;
  });
  return withPart(withFields(pattern, block.path, Object.fromEntries(rest)), block.path, role, part, count);
}

/** Gives a whole part another role. With `main`, it is merged into the block around it. */
export function withPartRole(pattern: Pattern, part: PlacedBlock, role: Role): Pattern {
  if (part.role === role) return pattern;
  return withoutStaleOrder(withPart(withoutPart(pattern, part), part.parent?.path ?? [], role, part.value));
}

/** Gives a role to an edge and all that hangs on it. The rest of its block keeps its own. */
export function withRole(pattern: Pattern, edge: Placed<DrawnEdge>, role: Role): Pattern {
  if (leadsPart(edge)) return withPartRole(pattern, edge.block, role);
  return role === "main" ? pattern : withoutStaleOrder(withSplit(pattern, edge.block, splitsAt(edge)[0], role));
}

/** For an edge that leads a part: by each end that could be in the part, the pattern in which it is. */
export function sidesOf(pattern: Pattern, edge: Placed<DrawnEdge>): Map<string, Pattern> {
  const { block } = edge;
  const merged = withPart(withoutPart(pattern, block), block.parent?.path ?? [], "main", block.value);
  const same = edgesOf(merged).find(({ value }) => value === edge.value) as Placed<DrawnEdge>;
  const count = block.role === "counts" ? countOf(block) : undefined;
  return new Map(
    splitsAt(same).flatMap((split) =>
      split.end ? [[split.end, withoutStaleOrder(withSplit(merged, same.block, split, block.role, count))]] : [],
    ),
  );
}

/** Why the language would refuse `next`, where it did not refuse `pattern` for that reason. */
export function obstacleTo(pattern: Pattern, next: Pattern): string | undefined {
  const misplaced = (each: Pattern): number =>
    blocksOf(each).filter((block) => block.role === "optional" && !isBound(block)).length;
  if (misplaced(next) > misplaced(pattern)) return "would hide an optional part";
  if (brokenComparisons(next).length > brokenComparisons(pattern).length) return "would break a comparison";
  return undefined;
}
