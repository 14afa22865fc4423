import type { Catalog } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import { describeCollections } from "../language/describe.js";
import { type Element, isWalk } from "../language/pattern.js";
import { endsOf, type Follow, type Step } from "./plan.js";
import { isIndexed } from "./selectivity.js";

const named = (element: Element): string => `${element.kind} ${quote(element.id)} (${describeCollections(element)})`;

function about(amount: number, noun: string): string {
  const rounded = Math.round(Number(amount.toPrecision(3)));
  return rounded === 0
    ? `hardly any ${noun}s`
    : `about ${rounded.toLocaleString("en")} ${noun}${rounded === 1 ? "" : "s"}`;
}

/** A sentence a step. The figures of a part's own steps are for one row. */
export function describeSteps(steps: readonly Step[], catalog: Catalog): string[] {
  return steps.map((step) => {
    const { reads, rows } = step.estimate;
    const compared = step.comparisons.map(
      ({ left, right }) => `${quote(left.element.id)} with ${quote(right.element.id)}`,
    );
    const tests = compared.length > 0 ? `, and compare ${compared.join(" and ")}` : "";
    return `${describeMove(step, catalog)}${tests}: ${about(reads, "read")}, ${about(rows, "row")}.`;
  });
}

function describeMove(step: Step, catalog: Catalog): string {
  switch (step.kind) {
    case "scan": {
      const { element } = step;
      const how = isIndexed(element, catalog) ? "by an index" : "by a scan";
      return `Find ${named(element)} ${how}${element.kind === "edge" ? ", and look up its ends" : ""}`;
    }
    case "follow":
      return describeFollow(step);
    case "part": {
      const inner = step.steps.map((each) => describeMove(each, catalog).replace(/^./, (first) => first.toLowerCase()));
      const aim = {
        optional: "Add",
        present: "Keep the rows that have",
        absent: "Drop the rows that have",
        count: "Count",
      };
      return `${aim[step.part.kind]} ${step.part.at}${inner.length > 0 ? ` (${inner.join("; ")})` : ""}`;
    }
  }
}

function describeFollow(move: Follow): string {
  const { edge } = move;
  const { near, far } = endsOf(move);
  const best = edge.weight ? "cheapest" : "shortest";
  const hops = `${edge.shortest ? `${edge.ties ? "every" : "the"} ${best} way of ` : ""}${edge.minHops} to ${edge.maxHops} hops`;
  return [
    `Follow ${named(edge)}`,
    move.backwards && "backwards",
    isWalk(edge) && `for ${hops}`,
    move.byIndex && "by a vertex-centric index",
    `from ${quote(near.id)}`,
    move.closes ? `to ${quote(far.id)}, which is known by now` : `to ${named(far)}`,
  ]
    .filter(Boolean)
    .join(" ");
}
