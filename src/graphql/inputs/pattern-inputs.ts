import { ArrayNotEmpty, IsNotEmpty } from "class-validator";
import { ID, InputType } from "type-graphql";
import type * as Input from "../../pattern/input.js";
import type { Maybe } from "../../pattern/input.js";
import { Given, Nested, Optional } from "./fields.js";
import { UserDataInput } from "./filter-inputs.js";

const NOT_BLANK = { message: "An id must not be empty." };

@InputType({ description: "A place in the pattern that a stored vertex fills. CAG's `NodeDTO`." })
export class NodeInput implements Input.NodeInput {
  @Given(() => ID, "A name of your choice, by which edges and results refer to this node.")
  @IsNotEmpty(NOT_BLANK)
  id!: string;

  @Optional(() => String, "The vertex collection.")
  collection?: Maybe<string>;

  @Given(() => [UserDataInput], "Conditions that the vertex must all pass.", [])
  userData!: UserDataInput[];
}

@InputType({ description: "A connection between two nodes, which a stored edge fills. CAG's `EdgeDTO`." })
export class EdgeInput implements Input.EdgeInput {
  @Given(() => ID, "A name of your choice. An edge and a node may have the same one.")
  @IsNotEmpty(NOT_BLANK)
  id!: string;

  @Given(() => ID, "The id of the node that it leaves.")
  source!: string;

  @Given(() => ID, "The id of the node that it reaches.")
  target!: string;

  @Optional(() => String, "The edge collection.")
  name?: Maybe<string>;

  @Given(() => [UserDataInput], "Conditions that the stored edge must all pass.", [])
  userData!: UserDataInput[];
}

@InputType({
  description: "A picture of what to find: nodes, the edges between them, and conditions. CAG's `GraphData`.",
})
export class PatternQueryInput implements Input.PatternInput {
  @Given(() => [NodeInput], "At least one.")
  @ArrayNotEmpty({ message: "A pattern needs at least one node." })
  @Nested()
  nodes!: NodeInput[];

  @Given(() => [EdgeInput], "They may form chains, branches and cycles, and must tie all nodes together.", [])
  @Nested()
  edges!: EdgeInput[];
}
