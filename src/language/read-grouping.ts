import type { GroupingInput } from "./input.js";
import type { AggregateFunction, Pattern, Reference } from "./pattern.js";
import { needsWholePattern } from "./read-pattern.js";
import { namesOf, readReference } from "./read-references.js";
import type { ValidationContext } from "./validation-context.js";

export interface Measure {
  readonly function: AggregateFunction;
  readonly of: Reference;
}

export interface Grouping {
  readonly by: readonly Reference[];
  readonly measures: readonly Measure[];
  /** How many groups to fetch. */
  readonly size: number;
}

export function readGrouping(input: GroupingInput, pattern: Pattern, validation: ValidationContext): Grouping {
  if (pattern.mode === "EACH_PATH") validation.problem("groups", needsWholePattern("groups"));
  const names = namesOf(pattern);
  const by = input.by.flatMap((key, i) => readReference(key, `by.${i}`, names, validation) ?? []);
  const measures = input.measures.flatMap((measure, i) => {
    const of = readReference(measure.of, `measures.${i}.of`, names, validation);
    return of ? [{ function: measure.function, of }] : [];
  });
  const size = validation.listSize(input.first);
  validation.throwIfFaulty();
  return { by, measures, size };
}
