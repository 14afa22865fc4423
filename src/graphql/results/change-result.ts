import { ObjectType } from "type-graphql";
import type { Applied } from "../../changes/apply-changes.js";
import type { Session } from "../../execution/session.js";
import { SafeInt } from "../scalars.js";
import { Edge, Vertex } from "./elements.js";
import { Always } from "./fields.js";
import { Warning } from "./pattern-result.js";

@ObjectType({ description: "What a call has stored. Attributes are read after its commit." })
export class ChangeResult {
  constructor(
    private readonly session: Session,
    private readonly applied: Applied,
    private readonly noticed: readonly Warning[],
  ) {}

  @Always(() => [Vertex], "One for each entry of `vertices`, in the order given.")
  vertices(): Vertex[] {
    return this.applied.vertices.map((id) => new Vertex(this.session, id));
  }

  @Always(() => [Edge], "One for each entry of `edges`, in the order given.")
  edges(): Edge[] {
    return this.applied.edges.map((edge) => new Edge(this.session, edge));
  }

  @Always(() => SafeInt, "How many different vertices the annotations found.")
  annotated(): number {
    return this.applied.annotated;
  }

  @Always(() => SafeInt, "How many documents were removed, with the edges of removed vertices.")
  removed(): number {
    return this.applied.removed;
  }

  @Always(() => [Warning], "Likely mistakes in the patterns of the annotations.")
  warnings(): readonly Warning[] {
    return this.noticed;
  }
}
