import { aql, collection, type CompiledQuery, filtered, list, value } from "../aql/aql.js";
import type { AttributeAccess, Visibility } from "../query/filter.js";
import { united } from "./aql-forms.js";
import { attributeOf, redacted } from "./attributes.js";
import { testsOf } from "./conditions.js";

/**
 * The documents with these keys that exist for the caller, in any order. Unlike DOCUMENT(), it cannot leave the
 * collections named. With `attributesOf`, a row is a list of a document's id and those attributes.
 */
export function documentsQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
  visibilityOf: (collection: string) => Visibility,
  attributesOf?: (collection: string) => readonly AttributeAccess[],
): CompiledQuery {
  const branches = keysByCollection.map(([name, keys]) => {
    const { where, hidden } = visibilityOf(name);
    const loop = aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)}`;
    const values = attributesOf?.(name).map((access) => attributeOf(aql`d`, access));
    const result = values ? aql`[${list([aql`d._id`, ...values])}]` : redacted(aql`d`, hidden);
    return aql`${filtered(loop, testsOf(where, aql`d`))} RETURN ${result}`;
  });
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}
