import type { AttributePath } from "../catalog/attribute-path.js";
import type { Seen } from "../pattern/filter.js";
import { isIn } from "./aql-forms.js";
import { type Aql, aql, attributeName, option } from "./aql.js";

/** The value of an attribute, without what is hidden from the caller. */
export function seen(document: Aql, { path, concealed = [] }: Seen): Aql {
  const stored = attribute(document, path);
  return concealed.reduce(
    (otherwise, { collections, paths }) =>
      aql`(${isWithin(collections, document)} ? ${without(stored, paths)} : ${otherwise})`,
    stored,
  );
}

/** False for a document that is missing. */
export function isWithin(collections: readonly string[], document: Aql): Aql {
  return aql`(${document}._id != null ? ${isIn(collections, aql`${document}._id`)} : false)`;
}

function attribute(document: Aql, path: AttributePath): Aql {
  const [name, ...rest] = path;
  if (name === undefined) return document;
  // The dotted form refuses an empty name.
  if (name === "") return aql`${document}[${attributeName(name)}]`;
  return aql`${document}.${attributeName(rest.length === 0 ? name : path)}`;
}

/** A value without the attributes at these paths. */
export function without(stored: Aql, paths: readonly AttributePath[]): Aql {
  if (paths.length === 0) return stored;
  if (paths.some(({ length }) => length === 0)) return aql`null`;
  const firsts = (isLast: boolean): string[] => [
    ...new Set(paths.flatMap((path) => ((path.length === 1) === isLast ? path.slice(0, 1) : []))),
  ];
  const trimmed = firsts(false).reduce((object, name) => {
    const inner = attribute(stored, [name]);
    const below = paths.flatMap(([first, ...rest]) => (first === name ? [rest] : []));
    return aql`MERGE(${object}, IS_OBJECT(${inner}) ? { [${attributeName(name)}]: ${without(inner, below)} } : {})`;
  }, stored);
  return aql`(IS_OBJECT(${stored}) ? UNSET(${trimmed}, ${option(firsts(true))}) : ${stored})`;
}
