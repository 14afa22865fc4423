import type { CompiledQuery } from "../compiler/aql.js";
import type { Reading } from "../pattern/reading.js";

export type Run = <Row>(query: CompiledQuery) => Promise<Row[]>;

/** What a loader needs of its request. */
export interface Loading {
  readonly run: Run;
  readonly onBatch: (size: number) => void;
  readonly reading: () => Reading;
}
