import { type Aql, aql, filtered, lines, list, option, subquery, variable } from "../aql/aql.js";
import { type Count, type Element, elementsOf, isWalk, type Part } from "../language/pattern.js";
import { boundBy, type Move, type Step } from "../planner/plan.js";
import { unpacked } from "./aql-forms.js";
import { hop } from "./hops.js";
import { byLevels } from "./levels.js";
import { apartFrom, compared, endsUnskipped } from "./row-tests.js";
import { lookUpEnds, loopsOver, scan } from "./scans.js";
import { type Scope, variableOf } from "./scope.js";
import { breadthFirst, everyWalk, suitsBreadthFirst } from "./walks.js";

export interface StepOptions {
  /** Stands in for the first scan's loop. */
  readonly start?: Aql;
  /** The caller drops repeated rows. */
  readonly mayRepeat?: boolean;
  /** In a part: what `uniqueness` holds over, which may have been bound outside it. */
  readonly unique?: readonly Element[];
}

/** The loops that yield one row per match. */
export function compileSteps(steps: readonly Step[], scope: Scope, options: StepOptions = {}): Aql {
  const boundHere = steps.flatMap((step) => (step.kind === "part" ? [] : boundBy(step)));
  const unique = options.unique ?? boundHere;
  const earlier = unique.filter((element) => !boundHere.includes(element));
  return lines(
    ...steps.map((step, i) => {
      const tests: Aql[] = [];
      for (const element of boundBy(step).filter((each) => unique.includes(each))) {
        tests.push(...apartFrom(earlier, element, scope.pattern.uniqueness));
        if (element.kind === "edge") tests.push(...endsUnskipped(element));
        earlier.push(element);
      }
      const loop = compileMove(step, scope, i === 0 ? options : { ...options, start: undefined });
      return filtered(loop, [...tests, ...step.comparisons.map((each) => compared(each, scope))]);
    }),
  );
}

function compileMove(move: Move, scope: Scope, { start, mayRepeat = false }: StepOptions): Aql {
  switch (move.kind) {
    case "scan": {
      const { element } = move;
      const loop = start ?? scan(element, loopsOver(element), scope);
      return element.kind === "node" ? loop : lines(loop, lookUpEnds(element, scope));
    }
    case "follow":
      if (!isWalk(move.edge)) return hop(move, scope);
      if (!move.edge.shortest) return everyWalk(move, scope, mayRepeat);
      return suitsBreadthFirst(move.edge, scope) ? breadthFirst(move, scope) : byLevels(move, scope);
    case "part":
      return compilePart(move.part, move.steps, scope);
  }
}

function compilePart(part: Part, steps: readonly Step[], scope: Scope): Aql {
  const unique = [...new Set(part.edges.flatMap((edge) => [edge, edge.source, edge.target]))];
  // A part of nothing but comparisons has no step to hang them on.
  const loops =
    steps.length > 0
      ? compileSteps(steps, scope, { unique })
      : lines(...part.comparisons.map((comparison) => aql`FILTER ${compared(comparison, scope)}`));
  if (part.kind === "count") return compileCount(part, loops, scope);
  if (part.kind !== "optional") {
    const witnesses = aql`LENGTH${subquery(loops, aql`LIMIT 1`, aql`RETURN 1`)}`;
    return aql`FILTER ${witnesses} ${part.kind === "present" ? aql`> 0` : aql`== 0`}`;
  }
  const index = scope.pattern.parts.indexOf(part);
  const [ways, way] = [variable("ways", index), variable("way", index)];
  const bound = elementsOf(part);
  return lines(
    aql`LET ${ways} = ${subquery(loops, aql`RETURN [${list(bound.map((element) => scope.carried(element)))}]`)}`,
    aql`FOR ${way} IN LENGTH(${ways}) > 0 ? ${ways} : [[]]`,
    unpacked(bound.map(variableOf), way),
  );
}

/** It counts only as far as the answer can still change. */
function compileCount(count: Count, loops: Aql, scope: Scope): Aql {
  const { atLeast, atMost } = count;
  const enough = atMost !== undefined ? atMost + 1 : scope.reads(count) ? undefined : atLeast;
  if (enough === 0) return aql``;
  const number = variableOf(count);
  const counting = subquery(
    loops,
    enough !== undefined && aql`LIMIT ${option(enough)}`,
    aql`COLLECT WITH COUNT INTO times`,
    aql`RETURN times`,
  );
  return filtered(aql`LET ${number} = FIRST${counting}`, [
    atLeast > 0 && aql`${number} >= ${option(atLeast)}`,
    atMost !== undefined && aql`${number} <= ${option(atMost)}`,
  ]);
}
