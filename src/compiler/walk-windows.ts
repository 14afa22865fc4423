// A walk's key is the list of its start's id and its edges' ids. AQL sorts a list before those that begin with it.
import { type Aql, aql, join, value } from "../aql/aql.js";
import type { WalkWindow } from "../planner/plan.js";

/** The tests that the walk with this key is in the window. */
export function isInWindow({ from, until }: WalkWindow, key: Aql): Aql[] {
  return [...(from ? [aql`${key} >= ${value(from)}`] : []), ...(until ? [aql`${key} < ${value(until)}`] : [])];
}

/** Whether the walk with this key, or a longer one that begins with it, may be in the window. */
export function leadsIntoWindow({ from, until }: WalkWindow, key: Aql): Aql | undefined {
  const tests = [
    ...(from ? [aql`${key} >= SLICE(${value(from)}, 0, LENGTH(${key}))`] : []),
    ...isInWindow({ until }, key),
  ];
  return tests.length > 0 ? join(tests, aql` && `) : undefined;
}
