import {
  GraphQLList,
  type GraphQLNamedType,
  GraphQLNonNull,
  type GraphQLNullableType,
  GraphQLScalarType,
  type GraphQLType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
} from "graphql";

/**
 * Renames types in place, and returns `types` as they then are. A schema that held them is of no use afterwards.
 * All schemas of a process share the scalars, so a scalar is copied, and the fields of `types` are pointed at the copy.
 */
export function renameTypes(
  types: readonly GraphQLNamedType[],
  newNames: ReadonlyMap<GraphQLNamedType, string>,
): GraphQLNamedType[] {
  const copies = new Map<GraphQLType, GraphQLScalarType>();
  for (const [type, name] of newNames) {
    if (isScalarType(type)) copies.set(type, new GraphQLScalarType({ ...type.toConfig(), name }));
    else type.name = name;
  }
  const swapped = (type: GraphQLType): GraphQLType => {
    if (isNonNullType(type)) return new GraphQLNonNull(swapped(type.ofType) as GraphQLNullableType);
    return isListType(type) ? new GraphQLList(swapped(type.ofType)) : (copies.get(type) ?? type);
  };
  if (copies.size > 0) for (const typed of fieldsAndArguments(types)) typed.type = swapped(typed.type);
  return types.map((type) => copies.get(type) ?? type);
}

function* fieldsAndArguments(types: readonly GraphQLNamedType[]): Generator<{ type: GraphQLType }> {
  for (const type of types) {
    if (isInputObjectType(type)) yield* Object.values(type.getFields());
    if (isIntrospectionType(type) || !(isObjectType(type) || isInterfaceType(type))) continue;
    for (const field of Object.values(type.getFields())) yield* [field, ...field.args];
  }
}
