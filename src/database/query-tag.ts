import { randomBytes } from "node:crypto";

/** A tag is a comment before the AQL, by which a running query is found. */
export interface QueryTag {
  readonly text: string;
  /** A tag may be released only once nothing looks for it, or the next query to carry it would be killed. */
  release(): void;
}

const PROCESS_ID = randomBytes(8).toString("hex");
const taken = new Set<number>();

/** Takes the lowest free number, so that the same texts recur and a results cache in mode `on` can still hit. */
export function takeTag(): QueryTag {
  let slot = 0;
  while (taken.has(slot)) slot++;
  taken.add(slot);
  return { text: `/* gateway ${PROCESS_ID}-${slot} */ `, release: () => void taken.delete(slot) };
}
