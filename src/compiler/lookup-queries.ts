import { aql, collection, type CompiledQuery, filtered, value } from "../aql/aql.js";
import type { Visibility } from "../query/filter.js";
import { united } from "./aql-forms.js";
import { redacted } from "./attributes.js";
import { testsOf } from "./conditions.js";

/** The documents with these keys that exist for the caller, in any order. Unlike DOCUMENT(), it cannot leave the collections named. */
export function documentsQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
  visibilityOf: (collection: string) => Visibility,
): CompiledQuery {
  const branches = keysByCollection.map(([name, keys]) => {
    const { where, hidden } = visibilityOf(name);
    const loop = aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)}`;
    return aql`${filtered(loop, testsOf(where, aql`d`))} RETURN ${redacted(aql`d`, hidden)}`;
  });
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}
