import { InputType } from "type-graphql";
import type { Scalar } from "../../pattern/filter.js";
import type { ConditionInput, Maybe } from "../../pattern/input.js";
import type { AttributeType, Operator } from "../../pattern/operators.js";
import { AttributeTypeEnum, OperatorEnum } from "../enums.js";
import { ConditionValue } from "../scalars.js";
import { Given, Optional } from "./fields.js";

@InputType({ description: "A condition on one attribute. CAG's `UserData`." })
export class UserDataInput implements ConditionInput {
  @Given(() => String, "A path such as `address.city`. Write `\\.` for a literal dot.")
  attribute!: string;

  @Optional(() => AttributeTypeEnum, "By default the operator's own type, or else the value's JSON type.")
  attributeType?: Maybe<AttributeType>;

  @Given(() => OperatorEnum, "How the attribute is tested.")
  operator!: Operator;

  @Optional(() => ConditionValue, 'What it is tested against. `""`, `0` and `false` are values like any other.')
  value?: Maybe<Scalar>;
}
