// A reading list that is stitched to the demo graph: each side gains a field from the other.
import { makeExecutableSchema } from "@graphql-tools/schema";
import { delegateToSchema } from "@graphql-tools/delegate";
import { stitchSchemas } from "@graphql-tools/stitch";
import { createGateway } from "arango-pattern-gateway";
import { graphql } from "graphql";

const gateway = await createGateway({ data: "demo", typePrefix: "Graph" });
const graph = {
  schema: gateway.schema,
  merge: {
    GraphPerson: {
      fieldName: "graphVertices",
      selectionSet: "{ _id }",
      key: ({ _id }) => _id,
      argsFromKeys: (ids) => ({ ids }),
    },
  },
};

const club = makeExecutableSchema({
  typeDefs: `type GraphPerson { _id: ID!, seat: Int }  type Club { topic: ID!, chair: GraphPerson }  type Query { club: Club }`,
  resolvers: {
    Query: { club: () => ({ topic: "Topic/sea-ice", chair: { _id: "Person/bob-thistlewhisk", seat: 1 } }) },
  },
});

const schema = stitchSchemas({
  subschemas: [graph, { schema: club }],
  typeDefs: "extend type Club { reading: GraphPatternResult }",
  resolvers: {
    Club: {
      reading: {
        selectionSet: "{ topic }",
        resolve({ topic }, _args, context, info) {
          const pattern = {
            nodes: [{ id: "paper" }, { id: "topic", vertexIds: [topic] }],
            edges: [{ id: "about", source: "paper", target: "topic", name: "About" }],
          };
          return delegateToSchema({ schema: graph, fieldName: "graphPatternQuery", args: { pattern }, context, info });
        },
      },
    },
  },
});

console.log(
  JSON.stringify(await graphql({ schema, source: "{ club { chair { name seat } reading { totalCount } } }" })),
);
await gateway.close();
