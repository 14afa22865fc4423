// A name that the data gave is in clients' queries, so every name that the gateway adds yields to it.
import type { GraphQLNamedType } from "graphql";
import { claim, OWN_TYPE_NAMES } from "./names.js";

/**
 * Takes a name for a type or field that the gateway adds, and adds it to `taken`, which must hold the data's names by
 * then. It is the first free one of `wanted` and `alternatives`, or else `wanted` with `_` and its own short hash.
 */
export function claimNewName(taken: Set<string>, wanted: string, ...alternatives: readonly string[]): string {
  return claim([wanted, ...alternatives].find((name) => !taken.has(name)) ?? wanted, wanted, taken);
}

/** Claims names for the built-in types that are not in `OWN_TYPE_NAMES`, and returns those that had to yield. */
export function yieldedTypeNames(
  builtIn: readonly GraphQLNamedType[],
  taken: Set<string>,
): Map<GraphQLNamedType, string> {
  const added = builtIn.filter(({ name }) => !OWN_TYPE_NAMES.has(name));
  const clashing = added.filter(({ name }) => taken.has(name));
  for (const { name } of added) taken.add(name);
  return new Map(clashing.map((type) => [type, claimNewName(taken, type.name)]));
}
