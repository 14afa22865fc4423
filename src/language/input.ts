// A pattern as it is sent: of the right types, but not yet known to make sense.
import type { JsonObject } from "../json/json.js";
import type { Scalar } from "../query/filter.js";
import type { AttributeType, Operator } from "./operators.js";
import type { AggregateFunction, Comparator, Direction, MatchMode, Uniqueness, WalkMeasure } from "./pattern.js";

export type Maybe<T> = T | null | undefined;

export interface ConditionInput {
  readonly attribute: string;
  readonly attributeType?: Maybe<AttributeType>;
  readonly operator: Operator;
  readonly value?: Maybe<Scalar>;
  readonly values?: Maybe<readonly Scalar[]>;
  readonly caseSensitive?: Maybe<boolean>;
}

export interface FilterInput {
  readonly userData?: Maybe<readonly ConditionInput[]>;
  readonly example?: Maybe<JsonObject>;
  readonly and?: Maybe<readonly FilterInput[]>;
  readonly or?: Maybe<readonly FilterInput[]>;
  readonly not?: Maybe<FilterInput>;
  readonly some?: Maybe<ElementFilterInput>;
  readonly every?: Maybe<ElementFilterInput>;
}

export interface ElementFilterInput {
  readonly attribute: string;
  readonly where: FilterInput;
}

export interface ElementInput {
  readonly id: string;
  readonly userData?: readonly ConditionInput[];
  readonly where?: Maybe<FilterInput>;
}

export interface NodeInput extends ElementInput {
  readonly collection?: Maybe<string>;
  readonly collections?: Maybe<readonly string[]>;
  readonly vertexIds?: Maybe<readonly string[]>;
}

export interface EdgeInput extends ElementInput {
  readonly source: string;
  readonly target: string;
  readonly name?: Maybe<string>;
  readonly names?: Maybe<readonly string[]>;
  readonly direction: Direction;
  readonly minHops: number;
  readonly maxHops?: Maybe<number>;
  readonly through?: Maybe<FilterInput>;
  readonly skip?: Maybe<FilterInput>;
  readonly shortest: boolean;
  readonly weight?: Maybe<string>;
  readonly ties?: boolean;
  readonly directions?: Maybe<readonly EdgeDirectionInput[]>;
}

export interface EdgeDirectionInput {
  readonly name: string;
  readonly direction: Direction;
}

export interface ReferenceInput {
  readonly node?: Maybe<string>;
  readonly edge?: Maybe<string>;
  readonly count?: Maybe<string>;
  readonly attribute: string;
  readonly along?: Maybe<WalkMeasure>;
}

export interface ComparisonInput {
  readonly left: ReferenceInput;
  readonly comparator: Comparator;
  readonly right: ReferenceInput;
}

export interface BlockInput {
  readonly nodes: readonly NodeInput[];
  readonly edges: readonly EdgeInput[];
  readonly comparisons?: Maybe<readonly ComparisonInput[]>;
}

export interface CountInput {
  readonly id: string;
  readonly part: BlockInput;
  readonly atLeast?: Maybe<number>;
  readonly atMost?: Maybe<number>;
}

export interface PatternInput extends BlockInput {
  readonly optional?: Maybe<readonly BlockInput[]>;
  readonly present?: Maybe<readonly BlockInput[]>;
  readonly absent?: Maybe<readonly BlockInput[]>;
  readonly counts?: Maybe<readonly CountInput[]>;
  readonly uniqueness: Uniqueness;
  readonly mode: MatchMode;
}

export interface OrderInput extends ReferenceInput {
  readonly descending: boolean;
}

export interface OptionsInput {
  readonly maxRuntime?: Maybe<number>;
  readonly memoryLimit?: Maybe<number>;
  readonly cache?: Maybe<boolean>;
  readonly failOnWarning?: Maybe<boolean>;
  readonly batchSize?: Maybe<number>;
  readonly optimizerRules?: Maybe<readonly string[]>;
  readonly maxPlans?: Maybe<number>;
}

export interface SearchInput {
  readonly options?: Maybe<OptionsInput>;
  readonly pattern: PatternInput;
  readonly first?: Maybe<number>;
  readonly maxPaths?: Maybe<number>;
  readonly maxStartNodes?: Maybe<number>;
  readonly after?: Maybe<string>;
  readonly orderBy?: Maybe<readonly OrderInput[]>;
}

export interface MeasureInput {
  readonly function: AggregateFunction;
  readonly of: ReferenceInput;
}

export interface GroupingInput {
  readonly by: readonly ReferenceInput[];
  readonly measures: readonly MeasureInput[];
  readonly first?: Maybe<number>;
}

export interface NeighborhoodInput {
  readonly direction: Direction;
  readonly names?: Maybe<readonly string[]>;
  readonly collections?: Maybe<readonly string[]>;
  readonly where?: Maybe<FilterInput>;
  readonly first?: Maybe<number>;
}
