import { notImplemented } from "../errors.js";
import type { PathSearch } from "../syntax/ast.js";
import { optionsOf, type PlanContext } from "./context.js";
import { sourcesOf } from "./plan-traversal.js";
import type { PathSearchNode } from "./plan.js";

export function planPathSearch(search: PathSearch, context: PlanContext): PathSearchNode {
  const { wantsAll, variable, edge, start, target } = search;
  const options = optionsOf(search.options, context);
  const { weightAttribute = "", defaultWeight = 1, ...others } = options;
  const [unknown] = Object.keys(wantsAll ? options : others);
  if (unknown !== undefined) throw notImplemented(`the path search option ${unknown}`);
  if (typeof weightAttribute !== "string" || typeof defaultWeight !== "number" || defaultWeight < 0) {
    throw notImplemented("such a weight");
  }
  const weight = weightAttribute === "" ? undefined : { attribute: weightAttribute, otherwise: defaultWeight };
  const sources = sourcesOf(search, undefined, context);
  return { kind: "pathSearch", wantsAll, variable, edge, start, target, sources, weight };
}
