import type { Pages } from "./pages.js";
import { type MatchRecord, recordsOf, type Slot, slotsOf } from "./records.js";
import { jsonEscape } from "./text.js";

/** Legal in a JSON string, but a line break to some readers or a command to a terminal. */
const UNSAFE = /[\p{Cc}\u2028\u2029]/gu;

/** One match on each line. */
export function jsonLines(pages: Pages): AsyncGenerator<string> {
  const slots = slotsOf(pages.pattern);
  return linesOf(recordsOf(pages, slots), (record) => matchObject(record, slots));
}

/** One JSON object on each line. */
export async function* linesOf<Item>(
  pages: AsyncIterable<readonly Item[]>,
  objectOf: (item: Item) => object,
): AsyncGenerator<string> {
  // A line's end waits for what follows it. So output that stops early, for whatever reason, does not parse.
  let end = "";
  for await (const items of pages) {
    if (items.length === 0) continue;
    const text = end + items.map((item) => JSON.stringify(objectOf(item)).replace(UNSAFE, jsonEscape)).join("\n");
    end = "}\n";
    yield text.slice(0, -1);
  }
  yield end;
}

function matchObject(record: MatchRecord, slots: readonly Slot[]): object {
  const group = (name: Slot["group"]): object =>
    Object.fromEntries(slots.flatMap(({ group, id }, i) => (group === name ? [[id, record[i]] as const] : [])));
  const hasCounts = slots.some(({ kind }) => kind === "count");
  return { nodes: group("nodes"), edges: group("edges"), ...(hasCounts && { counts: group("counts") }) };
}
