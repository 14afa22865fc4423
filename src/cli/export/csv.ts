import type { AttributePath } from "../../json/attribute-path.js";
import { csvRow } from "./csv-row.js";
import { type Cell, cellsOf } from "./documents.js";
import type { Pages } from "./pages.js";
import { type MatchRecord, recordsOf, type Slot, slotsOf } from "./records.js";
import { Spool } from "./spool.js";
import { Names } from "./text.js";

const FIRST_COLUMN: Record<Slot["kind"], AttributePath> = {
  vertex: ["_id"],
  edge: ["_id"],
  walk: ["length"],
  count: [],
};

/** The columns met so far. Each has a number, and stands with the others of its node or edge. */
class Columns {
  readonly #names = new Names();
  readonly #byName = new Map<string, { readonly number: number; readonly slot: number }>();

  constructor(private readonly slots: readonly Slot[]) {
    // With these, an export with no match still has a header.
    slots.forEach(({ kind }, slot) => this.#numberOf(slot, FIRST_COLUMN[kind]));
  }

  cellsByNumber(record: MatchRecord): Record<number, Cell> {
    const cells: Record<number, Cell> = {};
    record.forEach((filling, slot) => {
      if (typeof filling === "number") cells[this.#numberOf(slot, [])] = filling;
      else for (const [path, cell] of cellsOf(filling ?? {})) cells[this.#numberOf(slot, path)] = cell;
    });
    return cells;
  }

  inOrder(): { readonly name: string; readonly number: number }[] {
    return [...this.#byName].map(([name, column]) => ({ name, ...column })).sort((a, b) => a.slot - b.slot);
  }

  #numberOf(slot: number, path: AttributePath): number {
    const { group, id } = this.slots[slot] as Slot;
    const name = this.#names.of([group, id, ...path]);
    const column = this.#byName.get(name) ?? { number: this.#byName.size, slot };
    this.#byName.set(name, column);
    return column.number;
  }
}

/** One match in each row. The last page may bring a new column, so nothing is given out before it has come. */
export async function* csv(pages: Pages): AsyncGenerator<string> {
  const slots = slotsOf(pages.pattern);
  const columns = new Columns(slots);
  const spool = await Spool.open();
  try {
    for await (const records of recordsOf(pages, slots))
      await spool.add(records.map((record) => JSON.stringify(columns.cellsByNumber(record))));

    const order = columns.inOrder();
    yield csvRow(order.map(({ name }) => name));
    for await (const lines of spool.lines()) {
      const rows = lines.map((line) => JSON.parse(line) as Record<number, Cell>);
      yield rows.map((cells) => csvRow(order.map(({ number }) => cells[number]))).join("");
    }
  } finally {
    await spool.close();
  }
}
