import { Args, Float, ObjectType } from "type-graphql";
import type { Answer } from "../../execution/answer.js";
import { distinctPaths, subgraphOf } from "../../execution/subgraph.js";
import { GroupCountArgs, GroupsArgs } from "../inputs/group-inputs.js";
import { SafeInt } from "../scalars.js";
import { Always, Nullable } from "./fields.js";
import { Group } from "./group.js";
import { Match } from "./match.js";
import { PageInfo } from "./page-info.js";
import { Path, Subgraph } from "./paths.js";

@ObjectType({ description: "Why an answer may be emptier or shorter than was meant." })
export class Warning {
  @Always(() => String, "Its kind, such as `UNKNOWN_ATTRIBUTE`.")
  code!: string;

  @Always(() => String, "What was noticed, and what to do.")
  message!: string;

  @Nullable(() => String, "The place in the input, such as `pattern.edges.0`.")
  path?: string;
}

@ObjectType({ description: "The database's figures, summed over the AQL queries that matched, counted and grouped." })
export class QueryStats {
  @Always(() => Float, "Seconds.")
  executionTime!: number;

  @Always(() => SafeInt, "Documents read by going through a whole collection.")
  scannedFull!: number;

  @Always(() => SafeInt, "Documents read through an index.")
  scannedIndex!: number;

  @Always(() => SafeInt, "Rows that failed a condition.")
  filtered!: number;

  @Always(() => SafeInt, "Bytes.")
  peakMemoryUsage!: number;

  @Always(() => Boolean, "Whether all of the answers came from the database's results cache.")
  cached!: boolean;
}

@ObjectType({ description: "A page of a pattern's matches, in several views. Only what is selected is worked out." })
export class PatternResult {
  // Aliases are charged for only once they have their value, so they share it.
  #paths?: Promise<Path[]>;
  #matches?: Promise<Match[]>;
  #graph?: Promise<Subgraph>;

  constructor(private readonly answer: Answer) {}

  @Always(() => [Path], "The paths of the page's matches, each once.")
  paths(): Promise<Path[]> {
    const { session, page, search } = this.answer;
    return (this.#paths ??= page().then(({ matches }) =>
      distinctPaths(matches, search.pattern).map((path) => new Path(session, path)),
    ));
  }

  @Always(() => [Match], "The page's matches, in which vertices and edges go by the pattern's ids.")
  matches(): Promise<Match[]> {
    const { answer } = this;
    return (this.#matches ??= answer.page().then(({ matches }) => matches.map((match) => new Match(answer, match))));
  }

  @Always(() => Subgraph, "The page's vertices and edges, each once.")
  graph(): Promise<Subgraph> {
    const { session, page, search, selection } = this.answer;
    return (this.#graph ??= page().then(async ({ matches }) => {
      const found = subgraphOf(distinctPaths(matches, search.pattern));
      const storedEdges = found.edges.flatMap(({ id, via }) => (via ? [] : id));
      await session.documents.complete([...found.vertices, ...storedEdges], selection.graphAttributes ?? []);
      return new Subgraph(session, found);
    }));
  }

  @Nullable(() => SafeInt, "The number of all matches, whatever the page. It takes a query of its own.")
  totalCount(): Promise<number> {
    return this.answer.totalCount();
  }

  @Nullable(
    () => [Group],
    "All matches in groups, by default the largest first, whatever the page. It takes a query of its own.",
  )
  async groups(@Args(() => GroupsArgs) args: GroupsArgs): Promise<Group[]> {
    return (await this.answer.groups(args)).map((group) => new Group(this.answer.session, group));
  }

  @Nullable(() => SafeInt, "The number of all groups that pass `having`. It takes a query of its own.")
  groupCount(@Args(() => GroupCountArgs) args: GroupCountArgs): Promise<number> {
    return this.answer.groupCount(args);
  }

  @Always(() => PageInfo, "Whether there is more, and how to get it.")
  pageInfo(): PageInfo {
    return new PageInfo(this.answer);
  }

  @Always(() => [Warning], "Likely mistakes in the pattern, and limits that cut something off.")
  warnings(): Promise<readonly Warning[]> {
    return this.answer.warnings();
  }

  @Nullable(() => QueryStats, "What the other selected fields cost the database; with none, what the page does.")
  stats(): Promise<QueryStats> {
    return this.answer.stats();
  }
}
