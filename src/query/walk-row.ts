/** A walk as the database returns it, from the edge's source to its target. */
export interface WalkRow {
  readonly edges: readonly string[];
  readonly vertices: readonly string[];
  /** Each edge's `_from`, where the pattern leaves the direction open. */
  readonly tails?: readonly string[];
  /** For each inner vertex, whether it passes `skip`. The entries of the two ends mean nothing. */
  readonly skipped?: readonly boolean[];
  /** The values of the measures that the query reads. */
  readonly measures?: readonly (number | null)[];
}
