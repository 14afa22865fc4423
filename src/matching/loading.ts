import type { CompiledQuery } from "../compiler/aql.js";
import type { Reading } from "../pattern/reading.js";
import type { View } from "../pattern/view.js";
import type { Budget } from "./budget.js";
import type { Observer } from "./observer.js";

export type Run = <Row>(query: CompiledQuery) => Promise<Row[]>;

/** What a loader needs of its request. */
export interface Loading {
  readonly view: View;
  readonly budget: Budget;
  readonly run: Run;
  readonly onBatch: Observer["onBatch"];
  readonly reading: () => Reading;
}
