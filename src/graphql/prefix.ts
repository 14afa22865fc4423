import {
  GraphQLList,
  GraphQLNonNull,
  type GraphQLNullableType,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  type GraphQLType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
} from "graphql";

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
  // All schemas of a process share the scalars, so those are copied.
  const scalars = new Map<GraphQLType, GraphQLScalarType>(
    own
      .filter(isScalarType)
      .map((each) => [each, new GraphQLScalarType({ ...each.toConfig(), name: prefix + each.name })]),
  );
  const swapped = (type: GraphQLType): GraphQLType => {
    if (isNonNullType(type)) return new GraphQLNonNull(swapped(type.ofType) as GraphQLNullableType);
    return isListType(type) ? new GraphQLList(swapped(type.ofType)) : (scalars.get(type) ?? type);
  };
  for (const typed of typedParts(schema)) typed.type = swapped(typed.type);

  const renamed = own.filter((type) => !isScalarType(type));
  for (const type of renamed) type.name = prefix + type.name;
  return new GraphQLSchema({
    ...config,
    types: renamed,
    query: query && withPrefixedFields(query, prefix),
    mutation: mutation && withPrefixedFields(mutation, prefix),
    assumeValid: false,
  });
}

function* typedParts(schema: GraphQLSchema): Generator<{ type: GraphQLType }> {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isInputObjectType(type)) yield* Object.values(type.getFields());
    if (isIntrospectionType(type) || !(isObjectType(type) || isInterfaceType(type))) continue;
    for (const field of Object.values(type.getFields())) yield* [field, ...field.args];
  }
}

function withPrefixedFields(root: GraphQLObjectType, prefix: string): GraphQLObjectType {
  const config = root.toConfig();
  const fields = Object.entries(config.fields).map(([name, field]) => [prefixedField(prefix, name), field] as const);
  return new GraphQLObjectType({ ...config, fields: Object.fromEntries(fields) });
}
