import "reflect-metadata";
import {
  defaultFieldResolver,
  type GraphQLField,
  GraphQLSchema,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
} from "graphql";
import { buildSchemaSync } from "type-graphql";
import { type Backend, Session } from "../matching/session.js";
import { collectionTypes } from "./collections/collection-types.js";
import { typeNamesOf } from "./collections/names.js";
import { QueryResolver, type RootValue } from "./query-resolver.js";

/** The executable schema for one graph. Each call makes new types, so that schemas can live side by side. */
export function buildSchema(backend: Backend): GraphQLSchema {
  const base = buildSchemaSync({
    resolvers: [QueryResolver],
    validate: false,
    skipCheck: true,
    // Never called; without one, an @Authorized anywhere in a host's process makes this build throw.
    authChecker: () => false,
  });
  const typeNames = typeNamesOf(backend.catalog.collections);
  const rootValueOf = perExecution((): RootValue => ({ session: new Session(backend), typeNames }));

  for (const [field, isRoot] of fieldsOf(base)) {
    const { resolve = defaultFieldResolver } = field;
    // Results are objects with a method per field. Calling those directly spares type-graphql's promise per field.
    field.resolve = isRoot
      ? (_root, args, context, info) => resolve(rootValueOf(info.variableValues), args, context, info)
      : defaultFieldResolver;
  }
  const config = base.toConfig();
  return new GraphQLSchema({
    ...config,
    types: [...config.types, ...collectionTypes(base, backend.catalog, typeNames)],
    assumeValid: false,
  });
}

function* fieldsOf(schema: GraphQLSchema): Generator<[field: GraphQLField<unknown, unknown>, isRoot: boolean]> {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isIntrospectionType(type) || !(isObjectType(type) || isInterfaceType(type))) continue;
    for (const field of Object.values(type.getFields())) yield [field, type === schema.getQueryType()];
  }
}

/** An execution is known by its variables object: a host's context may be missing, or outlive the request. */
function perExecution<T>(make: () => T): (variableValues: object) => T {
  const made = new WeakMap<object, T>();
  return (variableValues) => {
    const value = made.get(variableValues) ?? make();
    made.set(variableValues, value);
    return value;
  };
}
