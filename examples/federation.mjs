// The demo graph and a second subgraph, which gives each Person a field, behind one Apollo gateway.
import { composeServices } from "@apollo/composition";
import { ApolloGateway, LocalGraphQLDataSource } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { createGateway } from "arango-pattern-gateway";
import { graphql, parse } from "graphql";

const gateway = await createGateway({ data: "demo", federation: true });
const desks = buildSubgraphSchema({
  typeDefs: parse(`
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.0", import: ["@key"])
    type Person @key(fields: "_id") { _id: ID!, desk: Int }
    type Query { onDuty: Person }`),
  resolvers: { Query: { onDuty: () => ({ _id: "Person/bob-thistlewhisk", desk: 7 }) } },
});

const schemas = { graph: gateway.schema, desks };
const services = [];
for (const [name, schema] of Object.entries(schemas)) {
  const { data } = await graphql({ schema, source: "{ _service { sdl } }" });
  services.push({ name, url: name, typeDefs: parse(data._service.sdl) });
}
const server = new ApolloServer({
  gateway: new ApolloGateway({
    supergraphSdl: composeServices(services).supergraphSdl,
    buildService: ({ name }) => new LocalGraphQLDataSource(schemas[name]),
  }),
});

const { body } = await server.executeOperation({ query: "{ onDuty { desk name } }" });
console.log(JSON.stringify(body.singleResult));
await server.stop();
await gateway.close();
