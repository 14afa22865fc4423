import { type GraphQLResolveInfo, Kind, type ValueNode } from "graphql";
import type { Problem } from "../../errors/gateway-error.js";

/** The variables within `is` that were not given. GraphQL drops their tests, which would widen a write. */
export function omittedVariables({ fieldNodes, variableValues }: GraphQLResolveInfo): Problem[] {
  const search = (value: ValueNode, path: string, isTyped: boolean): Problem[] => {
    if (value.kind === Kind.LIST) return value.values.flatMap((each, i) => search(each, `${path}.${i}`, isTyped));
    if (value.kind === Kind.OBJECT) {
      // What is stored may have a key `is` too.
      const fields = value.fields.filter(({ name }) => isTyped || name.value !== "attributes");
      return fields.flatMap(({ name, value: each }) =>
        search(each, `${path}.${name.value}`, isTyped || name.value === "is"),
      );
    }
    if (!isTyped || value.kind !== Kind.VARIABLE || Object.hasOwn(variableValues, value.name.value)) return [];
    return [
      {
        path,
        message: `The variable "$${value.name.value}" was not given, so this test would be dropped and more would be changed.`,
      },
    ];
  };
  return (fieldNodes[0]?.arguments ?? []).flatMap(({ name, value }) => search(value, name.value, false));
}
