import { parse, print, visit } from "graphql";
import type { Catalog } from "../catalog/catalog.js";
import { prefixedField } from "../graphql/prefix.js";

export interface ExampleRequest {
  readonly document: string;
  readonly variables?: Record<string, unknown>;
}

function operation(vertexFields: string): string {
  return `query Paths($pattern: PatternQueryInput!) {
  patternQuery(pattern: $pattern, first: 10) {
    totalCount
    paths {
      vertices {
        _id
        ${vertexFields}
      }
      edges { _id }
    }
    warnings { message }
  }
}
`;
}

export const DEMO_REQUEST: ExampleRequest = {
  document: operation("... on Person { name }\n        ... on Document { title }"),
  variables: {
    pattern: {
      nodes: [
        {
          id: "author",
          collection: "Person",
          userData: [{ attribute: "name", operator: "ALPHABETIC_CONTAINS", value: "Bob" }],
        },
        {
          id: "paper",
          collection: "Document",
          userData: [{ attribute: "title", operator: "ALPHABETIC_CONTAINS", value: "Climate Change" }],
        },
      ],
      edges: [{ id: "wrote", source: "author", target: "paper", name: "Wrote" }],
    },
  },
};

/** This request is for pages that must name nothing of the graph. */
export const NAMELESS_REQUEST: ExampleRequest = {
  document: operation("_document"),
  variables: { pattern: { nodes: [{ id: "a" }] } },
};

/** Makes a first request that finds something in any graph that is not empty. */
export function exampleRequestFor(catalog: Catalog): ExampleRequest {
  const isServed = (name: string): boolean => catalog.get(name)?.kind === "vertex";
  const [link] = catalog.collections.flatMap(({ name, links }) =>
    links.filter(({ from, to }) => isServed(from) && isServed(to)).map((each) => ({ ...each, name })),
  );
  const pattern = link
    ? {
        nodes: [
          { id: "a", collection: link.from },
          { id: "b", collection: link.to },
        ],
        edges: [{ id: "ab", source: "a", target: "b", name: link.name }],
      }
    : { nodes: [{ id: "a", collection: catalog.ofKind("vertex").find(({ count }) => count > 0)?.name }] };
  return { document: operation("_document"), variables: { pattern } };
}

/** Rewrites a request for a gateway whose types and root fields carry a prefix. */
export function underPrefix(prefix: string, example: ExampleRequest): ExampleRequest {
  if (prefix === "") return example;
  const renamed = visit(parse(example.document), {
    NamedType: { leave: (type) => ({ ...type, name: { ...type.name, value: prefix + type.name.value } }) },
    Name: (name) => (name.value === "patternQuery" ? { ...name, value: prefixedField(prefix, name.value) } : undefined),
  });
  return { ...example, document: print(renamed) };
}
