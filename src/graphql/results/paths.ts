import { Int, ObjectType } from "type-graphql";
import type { FoundPath } from "../../execution/path.js";
import type { Session } from "../../execution/session.js";
import type * as Found from "../../execution/subgraph.js";
import { Edge, Vertex } from "./elements.js";
import { Always } from "./fields.js";

@ObjectType({ description: "Vertices joined by edges, in the direction in which the pattern was drawn." })
export class Path {
  constructor(
    private readonly session: Session,
    private readonly found: FoundPath,
  ) {}

  @Always(() => [Vertex], "From start to end: one more than there are edges.")
  vertices(): Vertex[] {
    return this.found.vertices.map((id) => new Vertex(this.session, id));
  }

  @Always(() => [Edge], "Edge `i` lies between the vertices `i` and `i + 1`.")
  edges(): Edge[] {
    return this.found.edges.map((edge) => new Edge(this.session, edge));
  }

  @Always(() => Int, "The number of its edges.")
  length(): number {
    return this.found.edges.length;
  }

  @Always(() => Vertex, "Its first vertex.")
  start(): Vertex {
    return new Vertex(this.session, this.found.vertices[0] as string);
  }

  @Always(() => Vertex, "Its last vertex.")
  end(): Vertex {
    return new Vertex(this.session, this.found.vertices.at(-1) as string);
  }
}

@ObjectType({ description: "Vertices and edges, each once: what a drawing of the result needs." })
export class Subgraph {
  constructor(
    private readonly session: Session,
    private readonly found: Found.Subgraph,
  ) {}

  @Always(() => [Vertex], "Every vertex on one of the page's paths.")
  vertices(): Vertex[] {
    return this.found.vertices.map((id) => new Vertex(this.session, id));
  }

  @Always(() => [Edge], "Every edge on one of the page's paths.")
  edges(): Edge[] {
    return this.found.edges.map((edge) => new Edge(this.session, edge));
  }
}
