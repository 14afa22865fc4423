import type { PatternEdge, PatternNode } from "../pattern/pattern.js";
import { type Aql, aql, collection, filtered, lines, list, option, reaching, variable } from "./aql.js";
import { testsOf } from "./conditions.js";
import type { Plan, Step } from "./plan.js";

export const nodeVariable = (node: PatternNode): Aql => variable("n", node.index);
export const edgeVariable = (edge: PatternEdge): Aql => variable("e", edge.index);

/** The loops that yield one row per match. */
export function compileSteps({ steps }: Plan): Aql {
  return lines(...steps.map((step, i) => compileStep(step, steps.slice(0, i))));
}

function compileStep(step: Step, earlier: readonly Step[]): Aql {
  if (step.kind === "scan") {
    const vertex = nodeVariable(step.node);
    return filtered(
      aql`FOR ${vertex} IN ${list(step.node.collections.map(collection))}`,
      testsOf(step.node.filter, vertex),
    );
  }
  const { edge } = step;
  const stored = edgeVariable(edge);
  const edges = list(edge.collections.map(collection));
  const rivals = earlier.flatMap((each) =>
    each.kind !== "scan" && each.edge.collections.some((name) => edge.collections.includes(name)) ? [each.edge] : [],
  );
  const tests = [
    ...testsOf(edge.filter, stored),
    ...rivals.map((rival) => aql`${stored}._id != ${edgeVariable(rival)}._id`),
  ];
  if (step.kind === "close") {
    const joins = aql`${stored}._from == ${nodeVariable(edge.source)}._id && ${stored}._to == ${nodeVariable(edge.target)}._id`;
    return filtered(aql`FOR ${stored} IN ${edges}`, [joins, ...tests]);
  }
  const [from, to] = step.backwards ? [edge.target, edge.source] : [edge.source, edge.target];
  const vertex = nodeVariable(to);
  const head = aql`FOR ${vertex}, ${stored} IN 1..1 ${step.backwards ? aql`INBOUND` : aql`OUTBOUND`} ${nodeVariable(from)}._id ${edges}`;
  const options = aql`OPTIONS { vertexCollections: ${option(to.collections)} }${reaching([...from.collections, ...to.collections])}`;
  // A traversal also yields edges whose far end is missing.
  return filtered(aql`${head} ${options}`, [aql`${vertex}._id != null`, ...tests, ...testsOf(to.filter, vertex)]);
}
