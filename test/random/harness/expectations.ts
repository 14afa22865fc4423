import { boundBy } from "../matcher/blocks.js";
import { groupsOf } from "../matcher/groups.js";
import type { Question } from "../matcher/input.js";
import type { Match } from "../matcher/match.js";
import { ranksOf } from "../matcher/order.js";
import { distinctPaths, graphOf, idsOf, type Path, pathOfRoute, pathOfWalk } from "../matcher/paths.js";
import type { Collation } from "../matcher/values.js";
import { type Page, type ShownMatch, type Totals, vertexPlacesOf } from "./ask.js";
import { describeGroup, describePath, describeShown, shownOf } from "./describe.js";

/** What is left of `lines` when each of `others` has taken one equal line away. */
function surplus(lines: string[], others: string[]): string[] {
  const left = [...lines];
  for (const other of others) if (left.includes(other)) left.splice(left.indexOf(other), 1);
  return left;
}

function expectNone(complaints: Record<string, string[]>): void {
  const lines = Object.entries(complaints).flatMap(([what, found]) => found.map((line) => `${what}: ${line}`));
  if (lines.length > 0) throw new Error(lines.slice(0, 10).join("\n"));
}

/** The same lines as often, in any order. */
export function expectSame(what: string, found: string[], expected: string[]): void {
  expectNone({ [`Missing ${what}`]: surplus(expected, found), [`Unexpected ${what}`]: surplus(found, expected) });
}

/** The pages hold the first `count` of the expected matches, each once, with their walks, paths and graph. */
export function expectPages(
  pages: Page[],
  question: Question,
  expected: Match[],
  collation: Collation,
  count = expected.length,
): void {
  const { orderBy = [] } = question;
  const shown = pages.flatMap(({ matches }) => matches);
  const lines = shown.map((match) => describeShown(match, question));
  const lineOf = new Map(expected.map((match) => [match, describeShown(shownOf(match, question), question)]));
  if (count === expected.length) expectSame("match", lines, [...lineOf.values()]);
  expect({ matches: shown.length }).toEqual({ matches: count });

  const unranked = [...lines];
  for (const rank of ranksOf(expected, orderBy, collation)) {
    const tied = rank.map((match) => lineOf.get(match)!);
    expectNone({ "Match out of place": surplus(unranked.splice(0, tied.length), tied) });
  }

  const matchOf = new Map([...lineOf].map(([match, line]) => [line, match]));
  shown.forEach((match, i) => expectWalksAndPaths(match, matchOf.get(lines[i])!, question));
  // Matches look alike where two routes differ only in edges without ids, or two such walks share out one path.
  const mayLookAlike = (question.unnamedEdges?.length ?? 0) > (question.pattern.mode === "EACH_PATH" ? 0 : 1);
  if (!mayLookAlike) expectDistinct(shown);
  pages.forEach(expectPathsAndGraph);
}

function expectWalksAndPaths(shown: ShownMatch, expected: Match, question: Question): void {
  for (const edge of boundBy(question.pattern).edges) {
    const allowed = expected.walks[edge.id]?.equallyShort?.map((walk) => describePath(pathOfWalk(walk, edge)));
    if (allowed) expectNone({ "Not a shortest walk": surplus([describePath(shown.walks[edge.id])], allowed) });
  }
  const inOrder = (paths: Path[]) => [paths.map(describePath).join(" | ")];
  const walks = { ...shownOf(expected, question).walks, ...shown.walks };
  const paths = expected.routes.map((route) => pathOfRoute(route, shown.vertices, walks));
  expectSame("paths of a match", inOrder(shown.paths), inOrder(paths));
}

/** Inferred edges that stand for parallel stored edges are described alike, but must differ in their ids. */
function expectDistinct(shown: ShownMatch[]): void {
  const lines = shown.map((match) => JSON.stringify(match));
  expectNone({ "Repeated match": surplus(lines, [...new Set(lines)]) });
}

/** These follow from the page's own matches, since the gateway chooses shortest walks and inferred ids. */
function expectPathsAndGraph({ matches, paths, graph }: Page): void {
  const ofMatches = matches.flatMap((match) => match.paths);
  const expected = graphOf(ofMatches);
  expectSame("path", paths.map(describePath), distinctPaths(ofMatches).map(describePath));
  expectSame("vertex of the graph", idsOf(graph.vertices), idsOf(expected.vertices));
  expectSame("edge of the graph", idsOf(graph.edges), idsOf(expected.edges));
}

/** Each reply has the counts of the whole answer, and their groups add up to the expected ones, in order. */
export function expectTotals(replies: Totals[], question: Question, expected: Match[], collation: Collation): void {
  const groups = question.groups && groupsOf(expected, question.groups, collation);
  if (groups) {
    const found = replies.flatMap((reply) => reply.groups!);
    expectSame("group", found.map(describeGroup), groups.map(describeGroup));
    expect(found.map(describeGroup)).toEqual(groups.map(describeGroup));

    const { keys, measures } = vertexPlacesOf(question.groups!);
    const vertexOf = (_id: unknown) => _id && { _id };
    for (const group of found) {
      for (const i of keys) expect(group[`key${i}`]).toEqual(vertexOf(group.keys[i]));
      for (const i of measures) expect(group[`measure${i}`]).toEqual((group.values[i] as string[]).map(vertexOf));
    }
  }
  for (const { totalCount, groupCount } of replies)
    expect({ totalCount, groupCount }).toEqual({ totalCount: expected.length, groupCount: groups?.length });
}
