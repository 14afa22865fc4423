import { link, nodes } from "../support/drawing.js";
import { edge, type Served } from "../support/serving.js";

const plays = (fan: string, song: string, times: number) => edge(`fans/${fan}`, `songs/${song}`, { times });

/** Di plays nothing, nobody plays the dirge, and the bop has no band. */
export const MUSIC = {
  fans: { al: { town: "Ely" }, bea: { town: "Ely" }, cy: { town: "Rye" }, di: {} },
  songs: { air: { year: 1990 }, bop: { year: 2000 }, cant: {}, dirge: { year: 1990 } },
  bands: { x: {}, y: {} },
  plays: {
    p1: plays("al", "air", 1),
    p2: plays("al", "bop", 5),
    p3: plays("al", "cant", 3),
    p4: plays("bea", "air", 2),
    p5: plays("bea", "bop", 2),
    p6: plays("cy", "air", 20),
  },
  by: { b1: edge("songs/air", "bands/x"), b2: edge("songs/cant", "bands/y") },
};

export const PLAYS = { nodes: nodes({ f: "fans", s: "songs" }), edges: [link("f", "plays", "s")] };
export const TIMES = { edge: "fs", attribute: "times" };

const SEARCH_TYPES = {
  pattern: "PatternQueryInput!",
  orderBy: "[OrderInput!]",
  distinctOn: "[AttributeRefInput!]",
  keep: "Int",
  first: "Int",
  after: "String",
};

/** An operation that takes every argument of `patternQuery` as a variable. */
function operation(selection: string): string {
  const variables = Object.entries(SEARCH_TYPES).map(([name, type]) => `$${name}: ${type}`);
  const args = Object.keys(SEARCH_TYPES).map((name) => `${name}: $${name}`);
  return `query (${variables.join(", ")}) { patternQuery(${args.join(", ")}) { ${selection} } }`;
}

export async function search(served: Served, args: object, selection: string) {
  return (await served.data(operation(selection), args)).patternQuery;
}

/** The first error's code, followed by the paths of its problems. */
export async function refusal(served: Served, args: object, selection = "totalCount"): Promise<string[]> {
  const { errors } = await served.ask(operation(selection), args);
  const { code, problems = [] } = errors?.[0].extensions ?? {};
  return [code, ...problems.map(({ path }: { path: string }) => path)];
}

export const keysSelection = (ids: string[]) =>
  `matches { ${ids.map((id) => `${id}: vertex(node: "${id}") { _key }`).join(" ")} }`;

/** Each match as the keys of its vertices, with "-" for a node that is not bound. */
export const keysOf = ({ matches }: any): string[] =>
  matches.map((match: object) =>
    Object.values(match)
      .map((vertex) => vertex?._key ?? "-")
      .join(" "),
  );

export async function keys(served: Served, args: object, ...ids: string[]): Promise<string[]> {
  return keysOf(await search(served, args, keysSelection(ids)));
}
