import { GraphQLObjectType, GraphQLSchema, isIntrospectionType, isScalarType, isSpecifiedScalarType } from "graphql";
import { renameTypes } from "./rename-types.js";

export const TYPE_PREFIX = /^[A-Za-z][A-Za-z0-9_]*$/;

export function prefixedField(prefix: string, name: string): string {
  if (prefix === "") return name;
  return prefix.charAt(0).toLowerCase() + prefix.slice(1) + name.charAt(0).toUpperCase() + name.slice(1);
}

/** Renames the types and root fields of a schema that nothing else uses, and which is of no use afterwards. */
export function withPrefix(schema: GraphQLSchema, prefix: string): GraphQLSchema {
  if (prefix === "") return schema;
  const { types, query, mutation, ...config } = schema.toConfig();
  const own = types.filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type) && type !== query && type !== mutation,
  );
  renameTypes(types, new Map(own.map((type) => [type, prefix + type.name])));
  return new GraphQLSchema({
    ...config,
    types: own.filter((type) => !isScalarType(type)),
    query: query && withPrefixedFields(query, prefix),
    mutation: mutation && withPrefixedFields(mutation, prefix),
    assumeValid: false,
  });
}

function withPrefixedFields(root: GraphQLObjectType, prefix: string): GraphQLObjectType {
  const config = root.toConfig();
  const fields = Object.entries(config.fields).map(([name, field]) => [prefixedField(prefix, name), field] as const);
  return new GraphQLObjectType({ ...config, fields: Object.fromEntries(fields) });
}
