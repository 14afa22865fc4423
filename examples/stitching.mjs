// A reading list that is stitched to the demo graph: each side gains a field from the other.
import { makeExecutableSchema } from "@graphql-tools/schema";
import { delegateToSchema } from "@graphql-tools/delegate";
import { stitchSchemas } from "@graphql-tools/stitch";
import { createGateway } from "arango-pattern-gateway";
import { graphql } from "graphql";

const CHAIR = "Person/bob-thistlewhisk";

const gateway = await createGateway({ data: "demo", typePrefix: "Graph" });

const club = makeExecutableSchema({
  typeDefs: `
    type GraphPerson { _id: ID!, seat: String }
    type Club { topic: ID!, chair: GraphPerson }
    type Query { club: Club, members(ids: [ID!]!): [GraphPerson] }`,
  resolvers: {
    Query: {
      club: () => ({ topic: "Topic/sea-ice", chair: { _id: CHAIR } }),
      members: (_root, { ids }) => ids.map((_id) => ({ _id })),
    },
    GraphPerson: { seat: ({ _id }) => (_id === CHAIR ? "front" : "back") },
  },
});

/** Tells the stitcher which root field of a schema gives its part of some people. */
const peopleBy = (fieldName) => ({
  GraphPerson: { fieldName, selectionSet: "{ _id }", key: ({ _id }) => _id, argsFromKeys: (ids) => ({ ids }) },
});

const schema = stitchSchemas({
  subschemas: [
    { schema: gateway.schema, merge: peopleBy("graphVertices") },
    { schema: club, merge: peopleBy("members") },
  ],
  typeDefs: "extend type Club { reading: GraphPatternResult }",
  resolvers: {
    Club: {
      reading: {
        selectionSet: "{ topic }",
        resolve({ topic }, _args, context, info) {
          const pattern = {
            nodes: [{ id: "author" }, { id: "paper" }, { id: "topic", vertexIds: [topic] }],
            edges: [
              { id: "wrote", source: "author", target: "paper", name: "Wrote" },
              { id: "about", source: "paper", target: "topic", name: "About" },
            ],
          };
          const args = { pattern, first: 1, orderBy: [{ node: "author" }] };
          // The stitched schema, unlike the graph's own, also fills in the club's fields of each GraphPerson.
          const { schema } = info;
          return delegateToSchema({ schema, fieldName: "graphPatternQuery", args, context, info });
        },
      },
    },
  },
});

const source = `{ club {
  chair { name seat }
  reading { matches { author: vertex(node: "author") { ... on GraphPerson { name seat } } } }
} }`;
// All that is delegated with one context shares the limits of one request.
console.log(JSON.stringify(await graphql({ schema, source, contextValue: {} })));
await gateway.close();
