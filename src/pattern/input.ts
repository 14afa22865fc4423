// A pattern as it is sent: of the right types, but not yet known to make sense.
import type { Scalar } from "./filter.js";
import type { AttributeType, Operator } from "./operators.js";

export type Maybe<T> = T | null | undefined;

export interface ConditionInput {
  readonly attribute: string;
  readonly attributeType?: Maybe<AttributeType>;
  readonly operator: Operator;
  readonly value?: Maybe<Scalar>;
}

export interface NodeInput {
  readonly id: string;
  readonly collection?: Maybe<string>;
  readonly userData: readonly ConditionInput[];
}

export interface EdgeInput {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly name?: Maybe<string>;
  readonly userData: readonly ConditionInput[];
}

export interface PatternInput {
  readonly nodes: readonly NodeInput[];
  readonly edges: readonly EdgeInput[];
}

export interface SearchInput {
  readonly pattern: PatternInput;
  readonly first?: Maybe<number>;
  readonly maxPaths?: Maybe<number>;
  readonly maxStartNodes?: Maybe<number>;
}
