import { Args, ArgsType, Int, ObjectType } from "type-graphql";
import type * as Found from "../../execution/group.js";
import { Session } from "../../execution/session.js";
import { Given } from "../inputs/fields.js";
import { Json, SafeInt } from "../scalars.js";
import { Vertex } from "./elements.js";
import { Always, Nullable, NullableItems } from "./fields.js";

@ArgsType()
class KeyArgs {
  @Given(() => Int, "The place in `by` of a node's `_id`.", 0)
  key!: number;
}

@ArgsType()
class MeasureArgs {
  @Given(() => Int, "The place in `measures` of a `COLLECT` of a node's `_id`.", 0)
  measure!: number;
}

@ObjectType({ description: "The matches that agree on the values named in `by`." })
export class Group {
  constructor(
    private readonly session: Session,
    private readonly found: Found.Group,
  ) {}

  @NullableItems(() => [Json], "Those values, in the order of `by`.")
  keys(): readonly unknown[] {
    return this.found.keys;
  }

  @Always(() => SafeInt, "How many matches it has.")
  count(): number {
    return this.found.count;
  }

  @NullableItems(() => [Json], "One for each of `measures`.")
  values(): readonly unknown[] {
    return this.found.values;
  }

  @Always(() => String, "Pass it as `after` for the groups that follow this one.")
  cursor(): string {
    return this.found.cursor;
  }

  @Nullable(() => Vertex, "The vertex that a key names. Null where an optional part did not match.")
  vertex(@Args(() => KeyArgs) { key }: KeyArgs): Vertex | null {
    const id = this.found.keys[key];
    return typeof id === "string" ? new Vertex(this.session, id) : null;
  }

  @Always(() => [Vertex], "The vertices that a measure has collected, by `_id`.")
  vertices(@Args(() => MeasureArgs) { measure }: MeasureArgs): Vertex[] {
    return (this.found.values[measure] as string[]).map((id) => new Vertex(this.session, id));
  }
}
