import type { Field } from "../../../src/cli/export/csv-row.js";
import type { Graph, Walk } from "../server/search.js";
import { labelOf, nameOf } from "./labels.js";

/** A vertex or an edge by its id, a walk, or a plain value. It is null where an optional part did not match. */
export type Cell =
  | { readonly vertex: string }
  | { readonly edge: string }
  | { readonly walk: Walk }
  | { readonly value: unknown }
  | null;

export type Row = readonly Cell[];

export const labelIn = ({ vertices }: Graph, _id: string): string =>
  labelOf(vertices.get(_id) ?? { _id, _document: null });

/** The cell as a spreadsheet gets it. A list or an object is JSON text. */
export function fieldOf(cell: Cell, graph: Graph): Field {
  if (!cell) return null;
  if ("vertex" in cell) return labelIn(graph, cell.vertex);
  if ("walk" in cell) return cell.walk.vertices.map(({ _id }) => labelIn(graph, _id)).join(" → ");
  if ("edge" in cell) {
    const edge = graph.edges.get(cell.edge);
    return edge ? nameOf(edge) : cell.edge;
  }
  return typeof cell.value === "object" && cell.value !== null ? JSON.stringify(cell.value) : (cell.value as Field);
}

export const fieldsOf = (rows: readonly Row[], graph: Graph): Field[][] =>
  rows.map((row) => row.map((cell) => fieldOf(cell, graph)));
