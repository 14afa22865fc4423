import type { View } from "../access/view.js";
import type { CompiledQuery } from "../aql/aql.js";
import type { ValidationContext } from "../language/validation-context.js";
import type { Budget } from "./budget.js";
import type { Observer } from "./observer.js";
import { Pipeline } from "./pipeline.js";

export type Run = <Row>(query: CompiledQuery) => Promise<Row[]>;

/** What a loader needs of its request. */
export interface Loading {
  readonly view: View;
  readonly budget: Budget;
  readonly run: Run;
  readonly pipeline: () => Pipeline;
  readonly onBatch: Observer["onBatch"];
  readonly validation: () => ValidationContext;
}
