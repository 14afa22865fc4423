import { printAttributePath } from "../json/attribute-path.js";
import { conditionsOf } from "../query/filter.js";
import { type Block, type Element, isWalk, type Pattern, type PatternEdge } from "./pattern.js";

const NAMES_SHOWN = 3;

export function describeCollections({ collections }: Element): string {
  return collections.length > NAMES_SHOWN ? `${collections.length} collections` : collections.join("|");
}

export function describeHops(edge: PatternEdge): string {
  const kind = (edge.weight ? " cheapest" : edge.shortest ? " shortest" : "") + (edge.ties ? " ties" : "");
  return isWalk(edge) ? `*${edge.minHops}..${edge.maxHops}${kind}` : "";
}

/** One line, much as Cypher would draw it, with the attributes tested but with none of the user's values or ids. */
export function shapeOf(pattern: Pattern): string {
  const parts = pattern.parts.map((part) => ` ${part.kind.toUpperCase()} { ${blockShape(part)} }`);
  return blockShape(pattern) + parts.join("");
}

function blockShape({ nodes, edges, comparisons }: Block): string {
  const tested = (element: Element): string => {
    const paths = new Set(conditionsOf(element.filter).map(({ path }) => printAttributePath(path)));
    return paths.size > 0 ? ` {${[...paths].join(", ")}}` : "";
  };
  const drawn = (edge: PatternEdge): string => {
    const [tail, head] = [edge.direction === "INBOUND" ? "<-" : "-", edge.direction === "OUTBOUND" ? "->" : "-"];
    const label = describeCollections(edge) + describeHops(edge) + tested(edge);
    return `(n${edge.source.index})${tail}[${label}]${head}(n${edge.target.index})`;
  };
  return [
    ...nodes.map((node) => `(n${node.index}:${describeCollections(node)}${tested(node)})`),
    ...edges.map(drawn),
    ...comparisons.map(({ comparator }) => comparator),
  ].join(", ");
}
