// The gateway's inputs, as they are sent. docs/patterns.md says what they mean.
import type { Attribute, Example } from "./documents.js";

type Scalar = string | number | boolean;
type Ordering = `${"SMALLER" | "LARGER"}_${"THAN" | "OR_EQUAL"}`;
type Negatable = "EQUALS" | "IN" | "EXISTS" | "CONTAINS" | "ALPHABETIC_CONTAINS";
type Operator =
  | Negatable
  | `${Negatable}_NOT`
  | `ALPHABETIC_${"STARTS" | "ENDS"}_WITH`
  | "NUMERIC_EQUALS"
  | `${"NUMERIC" | "DATE"}_${Ordering}`;

export type Direction = "OUTBOUND" | "INBOUND" | "ANY";
export type AggregateFunction = "COUNT" | "COUNT_DISTINCT" | "SUM" | "AVERAGE" | "MIN" | "MAX" | "COLLECT";
export type AttributeType = "TEXT" | "NUMBER" | "BOOLEAN" | "DATE" | "DATETIME";
type Comparator = "EQUALS" | "EQUALS_NOT" | Ordering;

interface Condition<D = Record<string, unknown>> {
  readonly attribute: Attribute<D>;
  readonly operator: Operator;
  readonly value?: Scalar;
  readonly values?: readonly Scalar[];
  readonly attributeType?: AttributeType;
  readonly caseSensitive?: boolean;
}

/** A test of a document. Everything that is given must hold. */
export interface Filter<D = Record<string, unknown>> {
  readonly userData?: readonly Condition<D>[];
  readonly example?: Example<D>;
  readonly and?: readonly Filter<D>[];
  readonly or?: readonly Filter<D>[];
  readonly not?: Filter<D>;
  readonly some?: ElementFilter<D>;
  readonly every?: ElementFilter<D>;
}

/** A test of a list's elements. In `where`, paths start at the element, and `""` is the element itself. */
interface ElementFilter<D> {
  readonly attribute: Attribute<D>;
  readonly where: Filter;
}

/** How to get to a neighbour. These are fields of a pattern's edge, and are sent as they are. */
export interface Walk<V = Record<string, unknown>, E = Record<string, unknown>> {
  /** A test of each edge on the way. */
  readonly where?: Filter<E>;
  readonly minHops?: number;
  readonly maxHops?: number;
  /** A test of each vertex between the two ends. */
  readonly through?: Filter<V>;
  /** Vertices that may be crossed, but are left out of the results. */
  readonly skip?: Filter<V>;
  /** Keeps one walk with the fewest hops for each pair of ends. Needs `maxHops`. */
  readonly shortest?: boolean;
  /** With `shortest`: the attribute whose sum is to be least, in place of the hops. */
  readonly weight?: Attribute<E>;
  /** With `shortest`: keeps all walks that are equally short. */
  readonly ties?: boolean;
  /** Follows some collections another way than the step does. */
  readonly directions?: readonly { readonly name: string; readonly direction: Direction }[];
}

export interface PatternNode {
  readonly id: string;
  readonly collection?: string;
  readonly collections?: readonly string[];
  readonly vertexIds?: readonly string[];
  readonly userData?: readonly Condition[];
  readonly where?: Filter;
}

export interface PatternEdge extends Walk {
  /** Only an edge that is referred to needs one. */
  readonly id?: string;
  readonly source: string;
  readonly target: string;
  readonly name?: string;
  readonly names?: readonly string[];
  readonly direction?: Direction;
  readonly userData?: readonly Condition[];
}

export interface Reference {
  readonly node?: string;
  readonly edge?: string;
  readonly count?: string;
  readonly attribute?: string;
  readonly along?: "HOPS" | "SUM" | "MIN" | "MAX";
  readonly attributeType?: AttributeType;
}

export interface Order extends Reference {
  readonly descending?: boolean;
  readonly nulls?: "FIRST" | "LAST";
}

/** Names a key or a measure by its place, or with neither the group's count. */
export interface GroupOrder {
  readonly key?: number;
  readonly measure?: number;
  readonly descending?: boolean;
}

/** Tests a measure, named by its place, or without one the group's count. */
export interface GroupTest {
  readonly measure?: number;
  readonly comparator: Comparator;
  readonly value: Scalar;
}

export interface Comparison {
  readonly left: Reference;
  readonly comparator: Comparator;
  readonly right: Reference;
}

interface Part {
  readonly nodes?: readonly PatternNode[];
  readonly edges?: readonly PatternEdge[];
  readonly comparisons?: readonly Comparison[];
  readonly optional?: readonly Part[];
  readonly present?: readonly Part[];
  readonly absent?: readonly Part[];
  readonly counts?: readonly Count[];
}

interface Count {
  readonly id: string;
  readonly part: Part;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** The `pattern` argument of `patternQuery`. */
export interface Pattern extends Part {
  readonly nodes: readonly PatternNode[];
  readonly uniqueness?: "EDGES" | "VERTICES" | "NONE";
  readonly mode?: "WHOLE_PATTERN" | "EACH_PATH";
}

export interface NamedEdge extends PatternEdge {
  readonly id: string;
}

/** A chain gives each of its edges an id. */
export interface ChainPattern extends Pattern {
  readonly edges?: readonly NamedEdge[];
}

/** The other arguments of `patternQuery`. */
export interface PageArguments {
  readonly first?: number;
  readonly after?: string | null;
  readonly orderBy?: readonly Order[];
  readonly distinctOn?: readonly Reference[];
  readonly keep?: number;
  readonly maxPaths?: number;
  readonly maxStartNodes?: number;
}
