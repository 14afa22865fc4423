import type { View } from "../access/view.js";
import type { Brought } from "../compiler/rows.js";
import { bindingBlocks, type Element, elementsOf, isWalk } from "../language/pattern.js";
import type { Plan, Step } from "../planner/plan.js";

/** Attributes that a request selects: of the node or edge with this id, or of all. */
export interface SelectedAttributes {
  readonly kind: Element["kind"];
  readonly id?: string;
  readonly attributes: readonly { readonly collection: string; readonly attribute: string }[];
}

/** Past this, the query would be long and a second one is the smaller cost. */
const MOST_ATTRIBUTES = 200;

/** The attributes for the matching query to return with its ids, which spares the loader's query. */
export function broughtBy(plan: Plan, shown: readonly SelectedAttributes[], view: View): Brought[] {
  // A scan of several collections holds all their rows at once, so it carries as little as it can.
  const gathered = scannedBy(plan.steps).filter(({ collections }) => collections.length > 1);
  const brought = bindingBlocks(plan.pattern)
    .flatMap(elementsOf)
    .filter((element) => !gathered.includes(element) && (element.kind === "node" || !isWalk(element)))
    .flatMap((element) => {
      const names = shown
        .flatMap(({ kind, id = element.id, attributes }) =>
          kind === element.kind && id === element.id ? attributes : [],
        )
        .flatMap(({ collection, attribute }) => (element.collections.includes(collection) ? [attribute] : []));
      const attributes = [...new Set(names)].map((name) => ({ element, ...view.seen([name], element.collections) }));
      return attributes.length > 0 ? [{ element, attributes }] : [];
    });
  return brought.flatMap(({ attributes }) => attributes).length > MOST_ATTRIBUTES ? [] : brought;
}

function scannedBy(steps: readonly Step[]): Element[] {
  return steps.flatMap((step) =>
    step.kind === "scan" ? [step.element] : step.kind === "part" ? scannedBy(step.steps) : [],
  );
}
