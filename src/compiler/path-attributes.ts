// The server reads only some attributes of a path's documents as long as each use has the form `p.edges[*].name`.
import { type Aql, aql, attributeName, list, value } from "../aql/aql.js";
import { type AttributeAccess, conjunctsOf, type Filter } from "../query/filter.js";
import { attributeOf } from "./attributes.js";
import { passes, SIGNS } from "./conditions.js";

/** The top-level attributes that are needed to read this one. What is hidden depends on the collection, and so on `_id`. */
export function namesIn({ path, redactions }: AttributeAccess): string[] {
  return [...path.slice(0, 1), ...(redactions?.length ? ["_id"] : [])];
}

export function namesTestedBy(filter: Filter): string[] {
  if (filter.kind === "and" || filter.kind === "or") return filter.of.flatMap(namesTestedBy);
  if (filter.kind === "within") return ["_id"];
  return filter.kind === "not" ? namesTestedBy(filter.of) : namesIn(filter);
}

/** A path's vertices or edges as a list of objects that have only these attributes. */
export function projected(documents: Aql, names: readonly string[]): Aql {
  const column = (name: string): Aql => aql`(${attributeOf(aql`${documents}[*]`, { path: [name] })})`;
  const [first = "_id", ...others] = new Set(names);
  if (others.length === 0) return aql`(${column(first)}[* RETURN { [${attributeName(first)}]: CURRENT }])`;
  const members = [first, ...others].map((name) => aql`[${attributeName(name)}]: ${column(name)}[CURRENT]`);
  return aql`(SLICE(0..LENGTH${column(first)}, 0, -1)[* RETURN { ${list(members)} }])`;
}

/** Whether none of a list of documents fails the filter. */
export function noneFails(filter: Filter, documents: Aql): Aql {
  return aql`LENGTH(${documents}[* FILTER ${passes({ kind: "not", of: filter }, aql`CURRENT`)}]) == 0`;
}

/** A filter's conjuncts in two groups. The server moves the plain comparisons into a traversal, and the others stay behind it. */
export function splitPlain(filter: Filter): { plain: Filter[]; others: Filter[] } {
  const conjuncts = conjunctsOf(filter);
  const isPlain = (each: Filter): boolean => comparisonsOf(each).length > 0;
  return { plain: conjuncts.filter(isPlain), others: conjuncts.filter((each) => !isPlain(each)) };
}

/** The tests that all of a path's edges pass a plain comparison. */
export function allPass(plain: Filter, edges: Aql): Aql[] {
  if (!("path" in plain)) return [];
  return comparisonsOf(plain).map((comparison) => aql`${attributeOf(aql`${edges}[*]`, plain)} ALL ${comparison}`);
}

/** Each is an operator with its right side. There are none for a filter that needs more than that. */
function comparisonsOf(filter: Filter): Aql[] {
  if (!("path" in filter) || filter.redactions?.length) return [];
  switch (filter.kind) {
    case "exists":
      return [aql`!= null`];
    case "equals":
      return filter.ignoreCase ? [] : [aql`== ${value(filter.value)}`];
    case "oneOf":
      return filter.ignoreCase ? [] : [aql`IN ${value(filter.values)}`];
    case "number":
      return [
        aql`${SIGNS[filter.ordering]} ${value(filter.value)}`,
        filter.ordering.startsWith("<") ? aql`> true` : aql`< ""`,
      ];
    default:
      return [];
  }
}
