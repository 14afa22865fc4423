import type { GraphMap } from "../server/graph-map.js";

export interface TextExample {
  readonly title: string;
  readonly text: string;
}

export const quoted = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : `\`${name}\``);

const labelOf = ([name]: readonly string[]): string => (name === undefined ? "" : `:${quoted(name)}`);

/** The examples name only what the caller sees: the fullest kind of edge or, if there is none, of vertex. */
export function textExamplesFor({ edgeCollections, vertexCollections }: GraphMap): TextExample[] {
  const [edges, vertices] = [edgeCollections, vertexCollections].map(
    (all) => all.toSorted((a, b) => b.count - a.count)[0],
  );
  if (!edges?.count)
    return vertices ? [{ title: vertices.name, text: `MATCH (a:${quoted(vertices.name)})\nRETURN a\nLIMIT 25` }] : [];
  const match = `MATCH (a${labelOf(edges.from)})-[e:${quoted(edges.name)}]->(b${labelOf(edges.to)})`;
  return [
    { title: `Some ${edges.name} edges`, text: `${match}\nRETURN a, e, b\nLIMIT 25` },
    {
      title: `Where most ${edges.name} edges end`,
      text: `${match}\nRETURN b, count(*) AS edges\nORDER BY edges DESC\nLIMIT 10`,
    },
  ];
}
