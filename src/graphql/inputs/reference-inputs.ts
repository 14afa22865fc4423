import { ArgsType, ID, InputType, Int } from "type-graphql";
import type * as Input from "../../language/input.js";
import type { Maybe } from "../../language/input.js";
import type { AggregateFunction, Comparator, WalkMeasure } from "../../language/pattern.js";
import { AggregateFunctionEnum, ComparatorEnum, WalkMeasureEnum } from "../enums.js";
import { Given, Optional } from "./fields.js";

@InputType({
  description: "A value that each match has: an attribute of one of its nodes or edges, or one of its counts.",
})
export class AttributeRefInput implements Input.ReferenceInput {
  @Optional(() => ID, "The `id` of a node.")
  node?: Maybe<string>;

  @Optional(() => ID, "The `id` of an edge, in place of `node`.")
  edge?: Maybe<string>;

  @Optional(() => ID, "The `id` of one of the `counts`, in place of `node`.")
  count?: Maybe<string>;

  @Given(() => String, "A path such as `address.city`.", "_id")
  attribute!: string;

  @Optional(() => WalkMeasureEnum, "What to make of the stored edges of `edge`. A walk needs it.")
  along?: Maybe<WalkMeasure>;
}

@InputType({ description: "A relation between two values of a match." })
export class ComparisonInput implements Input.ComparisonInput {
  @Given(() => AttributeRefInput, "The value before the comparator.")
  left!: AttributeRefInput;

  @Given(() => ComparatorEnum, "How the two must relate.")
  comparator!: Comparator;

  @Given(() => AttributeRefInput, "The value after the comparator.")
  right!: AttributeRefInput;
}

@InputType({
  description: "A value to sort matches by, in AQL's order: null first, strings by the server's collation.",
})
export class OrderInput extends AttributeRefInput implements Input.OrderInput {
  @Given(() => Boolean, "The largest first, and null last.", false)
  descending!: boolean;
}

@InputType({ description: "A figure to work out for each group." })
export class MeasureInput implements Input.MeasureInput {
  @Given(() => AggregateFunctionEnum, "What to make of the values.")
  function!: AggregateFunction;

  @Given(() => AttributeRefInput, "The value that each match adds.")
  of!: AttributeRefInput;
}

@ArgsType()
export class GroupsArgs implements Input.GroupingInput {
  @Given(() => [AttributeRefInput], "What the matches of a group agree on. With nothing, all are one group.", [])
  by!: AttributeRefInput[];

  @Given(() => [MeasureInput], "Figures for each group, beside its count.", [])
  measures!: MeasureInput[];

  @Optional(() => Int, "Only the largest so many. Without it, more groups than a page may hold are an error.")
  first?: Maybe<number>;
}
