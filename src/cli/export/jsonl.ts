import type { Pages } from "./pages.js";
import { type MatchRecord, recordsOf, type Slot, slotsOf } from "./records.js";
import { jsonEscape } from "./text.js";

/** Legal in a JSON string, but a line break to some readers or a command to a terminal. */
const UNSAFE = /[\p{Cc}\u2028\u2029]/gu;

/** One match on each line. */
export async function* jsonLines(pages: Pages): AsyncGenerator<string> {
  const slots = slotsOf(pages.pattern);
  // A line's end waits for what follows it. So output that stops early, for whatever reason, does not parse.
  let end = "";
  for await (const records of recordsOf(pages, slots)) {
    if (records.length === 0) continue;
    const text = end + records.map((record) => lineOf(record, slots)).join("\n");
    end = "}\n";
    yield text.slice(0, -1);
  }
  yield end;
}

function lineOf(record: MatchRecord, slots: readonly Slot[]): string {
  const group = (name: Slot["group"]): object =>
    Object.fromEntries(slots.flatMap(({ group, id }, i) => (group === name ? [[id, record[i]] as const] : [])));
  return JSON.stringify({ nodes: group("nodes"), edges: group("edges") }).replace(UNSAFE, jsonEscape);
}
