// What the drawing says of a node or an edge.
import { describe } from "../pattern/conditions.js";
import { collectionsOf, hopsOf, type Placed, type Role } from "../pattern/model.js";

const ROLES: Record<Role, string | undefined> = {
  main: undefined,
  optional: "optional",
  absent: "absent",
  present: "present",
  counts: "counted",
};

const JSON_ONLY = ["where", "vertexIds", "through", "weight", "ties", "directions"];

export function titleOf(element: Placed): string {
  return collectionsOf(element).join(" or ") || (element.kind === "nodes" ? "Any vertex" : "Any edge");
}

/** Its fields that have no form. */
export function jsonOnlyFields({ value }: Placed): string[] {
  return JSON_ONLY.filter((name) => value[name]);
}

export function detailsOf(element: Placed): string[] {
  const { kind, value, block } = element;
  const { min, max } = hopsOf(value);
  return [
    kind === "edges" && ROLES[block.role],
    (min !== 1 || max !== 1) && (min === max ? `${max} hops` : `${min}–${max} hops`),
    value.shortest === true && "shortest",
    Boolean(value.skip) && "skips",
    ...(value.userData ?? []).map(describe),
    ...jsonOnlyFields(element).map((name) => `+ ${name}`),
  ].filter((detail) => typeof detail === "string");
}
