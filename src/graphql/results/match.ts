import { Args, ArgsType, ID, ObjectType } from "type-graphql";
import type { Answer } from "../../matching/answer.js";
import type * as Found from "../../matching/match.js";
import { findById } from "../../pattern/read-elements.js";
import { Given } from "../inputs/fields.js";
import { Edge, Vertex } from "./elements.js";
import { Always, Nullable } from "./fields.js";
import { Path } from "./paths.js";

@ArgsType()
class NodeArgs {
  @Given(() => ID, "The `id` of a node of the pattern.")
  node!: string;
}

@ArgsType()
class EdgeArgs {
  @Given(() => ID, "The `id` of an edge of the pattern.")
  edge!: string;
}

@ObjectType({ description: "One way in which the graph fills the pattern." })
export class Match {
  constructor(
    private readonly answer: Answer,
    private readonly found: Found.Match,
  ) {}

  @Nullable(() => Vertex, "The vertex that fills a node.")
  vertex(@Args(() => NodeArgs) { node }: NodeArgs): Vertex {
    return new Vertex(
      this.answer.session,
      this.found.vertex(this.find("node", node, this.answer.search.pattern.nodes)),
    );
  }

  @Nullable(() => Edge, "The stored edge that fills an edge of the pattern.")
  edge(@Args(() => EdgeArgs) args: EdgeArgs): Edge | undefined {
    return this.path(args).edges()[0];
  }

  @Nullable(() => Path, "The walk that fills an edge of the pattern, from its source to its target.")
  path(@Args(() => EdgeArgs) { edge }: EdgeArgs): Path {
    return new Path(this.answer.session, this.found.walk(this.find("edge", edge, this.answer.search.pattern.edges)));
  }

  @Always(() => [Path], "One path for each route through the pattern.")
  paths(): Path[] {
    return this.found.paths().map((path) => new Path(this.answer.session, path));
  }

  private find<T extends { id: string }>(noun: string, id: string, known: readonly T[]): T {
    const reading = this.answer.session.reading();
    const found = findById(noun, id, known, noun, reading);
    reading.throwIfFaulty();
    return found as T;
  }
}
