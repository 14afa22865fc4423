import {
  assertUnionType,
  extendSchema,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  parse,
  printSchema,
} from "graphql";
import { collectionOf } from "../catalog/catalog.js";
import { ownValue } from "../json/json.js";
import { checkSelection } from "./check-selection.js";
import { enforceNesting } from "./metering.js";
import { findVertices, type RootValue } from "./query-resolver.js";
import type { Vertex } from "./results/elements.js";

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.0", import: ["@key"])';

/** Prints the SDL that a supergraph is composed from. */
function subgraphSdl(schema: GraphQLSchema, entities: readonly string[]): string {
  const names = new Set(entities);
  const keyed = (line: string, name: string): string => (names.has(name) ? `${line} @key(fields: "_id")` : line);
  return `${LINK}\n\n${printSchema(schema).replace(/^type (\w+) implements \w+(?= \{$)/gm, keyed)}`;
}

/** Makes a Federation 2 subgraph, whose entities are the types in `entities`, by collection. */
export function federated(
  schema: GraphQLSchema,
  entities: ReadonlyMap<string, string>,
  rootValueOf: (context: unknown, info: GraphQLResolveInfo) => RootValue,
): GraphQLSchema {
  const names = [...entities.values()];
  const sdl = subgraphSdl(schema, names);
  const extension = `
    "How this subgraph describes itself to a composer."
    type _Service { "Its schema, with Federation's directives." sdl: String! }
    extend type Query { "For Federation's composer." _service: _Service! }`;
  const entityExtension = `
    "An object with \`__typename\` and \`_id\`." scalar _Any
    "Any vertex." union _Entity = ${names.join(" | ")}
    extend type Query {
      "For Federation's router. Null where there is no such vertex of that type."
      _entities("They are fetched together." representations: [_Any!]!): [_Entity]!
    }`;
  const subgraph = extendSchema(schema, parse(extension + (names.length > 0 ? entityExtension : "")));
  const fields = subgraph.getQueryType()?.getFields() ?? {};
  (fields._service as GraphQLField<unknown, unknown>).resolve = () => ({ sdl });
  if (!fields._entities) return subgraph;

  assertUnionType(subgraph.getType("_Entity")).resolveType = (vertex: Vertex) => entities.get(vertex._collection());
  fields._entities.resolve = (_root, { representations }: { representations: unknown[] }, context, info) => {
    const ids = representations.map((each) => {
      const id = ownValue(each, "_id");
      return typeof id === "string" && entities.get(collectionOf(id)) === ownValue(each, "__typename") ? id : "";
    });
    const { session } = rootValueOf(context, info);
    enforceNesting(session.limits, {}, info);
    checkSelection(session, info);
    return findVertices(session, ids, "representations", info);
  };
  return subgraph;
}

/** Returns the SDL to hand to other tools: a subgraph's own, if the schema is one. */
export function sdlOf(schema: GraphQLSchema): string {
  const service = schema.getQueryType()?.getFields()._service?.resolve as (() => { sdl: string }) | undefined;
  return service?.().sdl ?? printSchema(schema);
}
