// The tests of one element against constants become its own filter, as a pattern's conditions do. The planner can
// then start from an index, and a walk is cut short where an edge fails.
import type { AttributePath } from "../../json/attribute-path.js";
import { allOf, type Filter, type Scalar } from "../../query/filter.js";
import { constantOf, type Lowering } from "./environment.js";
import type { Term } from "./syntax.js";

/** The terms that must each hold for this one to. */
export function conjunctsOfTerm(term: Term | null): Term[] {
  return term === null ? [] : term.kind === "and" ? term.operands.flatMap(conjunctsOfTerm) : [term];
}

const MIRRORED = { "=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const TEXT_KINDS = { "STARTS WITH": "prefix", "ENDS WITH": "suffix", CONTAINS: "substring" } as const;

const isScalar = (value: unknown): value is Scalar => ["string", "number", "boolean"].includes(typeof value);

/** The path of the stored attribute of the variable `name` that a term reads, if that is all it does. */
function pathIn(term: Term, name: string): AttributePath | undefined {
  const isOwn = (each?: Term): boolean => each?.kind === "variable" && each.name === name;
  if (term.kind === "call")
    return ["id", "elementid"].includes(term.name) && term.args.length === 1 && !term.distinct && isOwn(term.args[0])
      ? ["_id"]
      : undefined;
  if (term.kind !== "property" || term.key === "") return undefined;
  const outer = isOwn(term.of) ? [] : term.of.kind === "property" ? pathIn(term.of, name) : undefined;
  return outer && [...outer, term.key];
}

export function equalityFilter(path: AttributePath, value: unknown, at: string): Filter | undefined {
  return isScalar(value) ? { kind: "equals", path, value, at } : undefined;
}

/** The filter that passes exactly where a term about the variable `name` is true, if there is one. */
export function filterFor(term: Term, name: string, lowering: Lowering): Filter | undefined {
  const at = lowering.source.placeOf(term.at);
  switch (term.kind) {
    case "and":
    case "or": {
      const of = term.operands.map((each) => filterFor(each, name, lowering));
      return of.every((each) => each !== undefined) ? { kind: term.kind, of } : undefined;
    }
    case "isNull":
    case "not": {
      const tested = term.kind === "not" ? term.of : term;
      const path = tested.kind === "isNull" ? pathIn(tested.of, name) : undefined;
      return (
        path && (term.kind === "not" ? { kind: "exists", path, at } : { kind: "not", of: { kind: "exists", path, at } })
      );
    }
    case "comparison": {
      const isMirrored = !pathIn(term.left, name);
      const [own, other, operator] = isMirrored
        ? [term.right, term.left, MIRRORED[term.operator]]
        : [term.left, term.right, term.operator];
      const path = pathIn(own, name);
      const value = path && constantOf(other, lowering)?.value;
      if (!path || !isScalar(value)) return undefined;
      const equals = equalityFilter(path, value, at) as Filter;
      if (operator === "=" || operator === "<>")
        return operator === "=" ? equals : allOf({ kind: "exists", path, at }, { kind: "not", of: equals });
      if (typeof value === "number") return { kind: "number", path, at, ordering: operator, value };
      return typeof value === "string"
        ? { kind: "text", path, at, ordering: operator, value, ignoreCase: false }
        : undefined;
    }
    case "binary": {
      const path = pathIn(term.left, name);
      const value = path && constantOf(term.right, lowering)?.value;
      if (!path) return undefined;
      if (term.operator === "IN")
        return Array.isArray(value) && value.every(isScalar) ? { kind: "oneOf", path, at, values: value } : undefined;
      if (!(term.operator in TEXT_KINDS) || typeof value !== "string") return undefined;
      // A pattern's condition would also look into a list.
      const isText: Filter = { kind: "type", path, at, type: "string" };
      return allOf(isText, {
        kind: TEXT_KINDS[term.operator as keyof typeof TEXT_KINDS],
        path,
        at,
        value,
        ignoreCase: false,
      });
    }
    default:
      return undefined;
  }
}
