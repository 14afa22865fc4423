// What a call that changes the graph reads. It writes through the document API, which answers for each document.
import type { View } from "../access/view.js";
import { aql, collection, type CompiledQuery, filtered, lines, list, option, value } from "../aql/aql.js";
import type { AttributePath } from "../json/attribute-path.js";
import type { PatternNode } from "../language/pattern.js";
import type { Plan } from "../planner/plan.js";
import { united } from "./aql-forms.js";
import { seen } from "./attributes.js";
import { passes, testsOf } from "./conditions.js";
import { Scope, variableOf } from "./scope.js";
import { compileSteps } from "./steps.js";

/** Rows of `[document, whether the caller may see it]`, hidden ones too, with only these attributes. */
export function storedQuery(
  keysByCollection: readonly (readonly [name: string, keys: readonly string[]])[],
  attributes: readonly string[],
  view: View,
): CompiledQuery {
  const kept = aql`KEEP(d, ${option(attributes)})`;
  const branches = keysByCollection.map(
    ([name, keys]) =>
      aql`FOR d IN ${collection(name)} FILTER d._key IN ${value(keys)} RETURN [${kept}, ${passes(view.grant(name).where, aql`d`)}]`,
  );
  return aql`FOR found IN ${united(branches)} RETURN found`.print();
}

export type HoldersRow = readonly [values: readonly unknown[], id: string, count: number];

/** A `HoldersRow` for each list of values that some visible vertex has at these paths. With no index it takes one scan. */
export function holdersQuery(
  name: string,
  paths: readonly AttributePath[],
  wanted: readonly (readonly unknown[])[],
  view: View,
): CompiledQuery {
  const stored = paths.map((path) => seen(aql`d`, { path }));
  return lines(
    filtered(aql`FOR d IN ${collection(name)}`, [
      ...stored.map((each, i) => aql`${each} IN ${value(wanted.map((values) => values[i]))}`),
      paths.length > 1 && aql`[${list(stored)}] IN ${value(wanted)}`,
      ...testsOf(view.grant(name).where, aql`d`),
    ]),
    aql`COLLECT held = [${list(stored)}] AGGREGATE id = MIN(d._id), size = COUNT(1)`,
    aql`RETURN [held, id, size]`,
  ).print();
}

/** Up to `most` ids of the vertices that fill a node in any match, each once. */
export function boundVerticesQuery(plan: Plan, node: PatternNode, most: number): CompiledQuery {
  return lines(
    compileSteps(plan.steps, new Scope(plan), { mayRepeat: true }),
    aql`FILTER ${variableOf(node)}._id != null`,
    aql`COLLECT bound = ${variableOf(node)}._id`,
    aql`LIMIT ${option(most)}`,
    aql`RETURN bound`,
  ).print();
}

/** Up to `most` ids of the edges in these collections that leave or reach these vertices, whoever may see them. */
export function attachedEdgesQuery(
  names: readonly string[],
  vertexIds: readonly string[],
  most: number,
): CompiledQuery {
  const [ids, limit] = [value(vertexIds), option(most)];
  const branches = names.map(
    (name) => aql`FOR e IN ${collection(name)} FILTER e._from IN ${ids} || e._to IN ${ids} LIMIT ${limit} RETURN e._id`,
  );
  return aql`FOR found IN ${united(branches)} LIMIT ${limit} RETURN found`.print();
}
