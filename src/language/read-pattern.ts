import { quote } from "../errors/did-you-mean.js";
import { enforce } from "../limits/limits.js";
import type { BlockInput, CountInput, PatternInput } from "./input.js";
import {
  attachmentsOf,
  type Block,
  type Count,
  type Element,
  type Part,
  type Pattern,
  type PatternNode,
} from "./pattern.js";
import { readEdge, readNode } from "./read-elements.js";
import { type Names, namesIn, readComparisons } from "./read-references.js";
import { piecesOf, routesOf } from "./routes.js";
import type { ValidationContext } from "./validation-context.js";

const PART_KINDS = ["optional", "present", "absent"] as const;

/** The result means something only if `validation` then has no problems. */
export function readPattern(
  input: PatternInput,
  at: string,
  validation: ValidationContext,
  maxStartNodes?: number,
): Pattern {
  const starts = startsOf(input);
  const nodes = input.nodes.map((node, i) => ({
    ...readNode(node, `${at}.nodes.${i}`, validation),
    limit: starts.includes(node.id) ? maxStartNodes : undefined,
  }));
  const main = { nodes, edges: readEdges(input, at, nodes, validation) };
  const counts: Count[] = [];
  for (const count of input.counts ?? [])
    counts.push(readCount(count, `${at}.counts.${counts.length}`, namesIn([main], counts), validation));
  const plainParts = PART_KINDS.flatMap((kind) =>
    (input[kind] ?? []).map((part, i) =>
      readPart(kind, part, `${at}.${kind}.${i}`, namesIn([main], counts), validation),
    ),
  );
  const parts = [...plainParts, ...counts];
  const bound = namesIn([main, ...parts.filter(({ kind }) => kind === "optional")], counts);
  const idsDiffer = checkIdsDiffer(bound, validation);
  const pattern: Pattern = {
    ...main,
    comparisons: readComparisons(input, at, bound, validation),
    routes: routesOf(nodes, main.edges, validation.limits),
    parts,
    uniqueness: input.uniqueness,
    mode: input.mode,
  };
  const routes = [pattern, ...parts].flatMap((block) => block.routes);
  enforce(validation.limits, "maxRoutes", routes.length, at);

  if (input.mode === "EACH_PATH") checkEachPath(input, pattern, at, validation);
  else if (idsDiffer && isWhole(input, pattern)) checkConnected(pattern, at, validation);
  return pattern;
}

function startsOf({ nodes, edges }: BlockInput): string[] {
  const targets = new Set(edges.map(({ target }) => target));
  const sources = nodes.filter(({ id }) => !targets.has(id));
  return (sources.length > 0 ? sources : nodes.slice(0, 1)).map(({ id }) => id);
}

function readEdges(
  input: BlockInput,
  at: string,
  nodes: readonly PatternNode[],
  validation: ValidationContext,
): Block["edges"] {
  return input.edges.flatMap((edge, i) => readEdge(edge, `${at}.edges.${i}`, nodes, validation) ?? []);
}

function readCount(
  { id, part, atLeast, atMost }: CountInput,
  at: string,
  main: Names,
  validation: ValidationContext,
): Count {
  if (atMost != null && atMost >= 0 && atMost < (atLeast ?? 0))
    validation.problem(`${at}.atMost`, `atMost must not be below atLeast, which is ${atLeast}.`);
  const bounds = { atLeast: atLeast ?? 0, atMost: atMost ?? undefined };
  return { ...readPart("count", part, `${at}.part`, main, validation), ...bounds, at, id, index: main.counts.length };
}

function readPart<Kind extends Part["kind"]>(
  kind: Kind,
  input: BlockInput,
  at: string,
  main: Names,
  validation: ValidationContext,
): Block & { kind: Kind; at: string } {
  validation.count("maxConditions", at);
  const nodes = input.nodes.map((node, i) => readNode(node, `${at}.nodes.${i}`, validation));
  const edges = readEdges(input, at, [...main.nodes, ...nodes], validation);
  const names = namesIn([main, { nodes, edges }], main.counts);
  const touched = main.nodes.filter((node) => edges.some(({ source, target }) => source === node || target === node));
  const part = {
    kind,
    at,
    nodes,
    edges,
    comparisons: readComparisons(input, at, names, validation),
    routes: kind === "optional" ? routesOf([...touched, ...nodes], edges, validation.limits) : [],
  };
  if (checkIdsDiffer(names, validation) && isWhole(input, part)) checkAttached(part, at, main, validation);
  return part;
}

/** A mistyped id also breaks a pattern apart, and to say so would only distract from it. */
function isWhole(input: BlockInput, { edges, comparisons }: Block): boolean {
  return edges.length === input.edges.length && comparisons.length === (input.comparisons?.length ?? 0);
}

function checkIdsDiffer(names: Names, validation: ValidationContext): boolean {
  let differ = true;
  for (const elements of [names.nodes, names.edges, names.counts]) {
    const firstAt = new Map<string, string>();
    for (const { id, at } of elements) {
      if (!firstAt.has(id)) firstAt.set(id, at);
      else validation.problem(`${at}.id`, `The id ${quote(id)} is already that of ${firstAt.get(id)}.`);
    }
    differ &&= firstAt.size === elements.length;
  }
  return differ;
}

/** The sets of nodes that an edge or a comparison ties together. */
function tiesOf({ edges, comparisons }: Block): PatternNode[][] {
  const known = new Map<Count, PatternNode[]>();
  const nodesOf = (element: Element | Count): PatternNode[] => {
    if (element.kind !== "count") return [element.kind === "node" ? element : element.source];
    if (!known.has(element)) known.set(element, [...new Set(attachmentsOf(element).flatMap(nodesOf))]);
    return known.get(element) ?? [];
  };
  return [
    ...edges.map(({ source, target }) => [source, target]),
    ...comparisons.map(({ left, right }) => [...nodesOf(left.element), ...nodesOf(right.element)]),
  ];
}

const listed = (nodes: readonly PatternNode[]): string => `(${nodes.map(({ id }) => quote(id)).join(", ")})`;

function checkConnected(pattern: Pattern, at: string, validation: ValidationContext): void {
  const pieces = piecesOf(pattern.nodes, tiesOf(pattern));
  if (pieces.length <= 1) return;
  const advice = "Join them with an edge or a comparison, or match each by itself with mode: EACH_PATH.";
  validation.problem(
    at,
    `The pattern falls into ${pieces.length} pieces: ${pieces.map(listed).join(" and ")}. ${advice}`,
  );
}

function checkAttached(part: Block, at: string, main: Names, validation: ValidationContext): void {
  const ties = tiesOf(part);
  const pieces = piecesOf([...main.nodes, ...part.nodes], [main.nodes, ...ties]);
  const loose = pieces.filter((piece) => !piece.some((node) => main.nodes.includes(node))).flat();
  if (loose.length === 0 && ties.length > 0) return;
  const what = loose.length > 0 ? `${listed(loose)} of this part is` : "This part is";
  validation.problem(at, `${what} not attached. Join it to a node of the main pattern by an edge or a comparison.`);
}

function checkEachPath(input: PatternInput, { routes }: Pattern, at: string, validation: ValidationContext): void {
  for (const field of ["comparisons", "counts", ...PART_KINDS] as const) {
    if (input[field]?.length) validation.problem(`${at}.${field}`, needsWholePattern(field));
  }
  const closing = routes.flatMap(({ edges }) =>
    edges.filter((edge, i) => edges.slice(0, i + 1).some(({ source }) => source === edge.target)),
  );
  for (const edge of new Set(closing))
    validation.problem(edge.at, needsWholePattern(`The cycle that the edge ${quote(edge.id)} closes`));
}

export function needsWholePattern(what: string): string {
  return `${what} cannot go with mode: EACH_PATH, which matches each route by itself. Use mode: WHOLE_PATTERN.`;
}
