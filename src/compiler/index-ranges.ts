// Tests that an index can answer, for conditions that it cannot. Each lets through all that its condition does, and more.
import { type Aql, aql, join, value } from "../aql/aql.js";
import { DAY, EARLIEST, LATEST } from "../catalog/dates.js";
import type { Condition } from "../query/filter.js";
import { attributeOf } from "./attributes.js";
import { passes } from "./conditions.js";

/** The collation puts U+FFFF after every other character. */
export const AFTER_ALL_TEXT = "\uffff";

/** This is a scan's one bare `||`, for each branch of which the server looks for an index. */
export function meetsAny(alternatives: readonly Condition[], document: Aql): Aql {
  return join(
    alternatives.map((each) => rangeOf(each, document)),
    aql` || `,
  );
}

function rangeOf(condition: Condition, document: Aql): Aql {
  const stored = attributeOf(document, condition);
  if (condition.kind === "prefix") return prefixRange(stored, condition.value);
  return condition.kind === "period" ? periodRange(stored, condition) : passes(condition, document);
}

/** The end of a prefix that a language may join with the next letters, as Czech does "ch" and Hungarian "ccs". */
const OPEN_END = /(?:d+z|c'|([cdglnstz])\1+|[a-z])$/i;

/** More characters narrow a range no further, and would slow `OPEN_END`. */
const LONGEST_STEM = 64;

/** Texts are ranged by the collation and prefixes go by bytes, so the range is that of a stem. Lists, which may hold a text, sort after texts. */
function prefixRange(stored: Aql, prefix: string): Aql {
  const ascii = prefix.slice(0, LONGEST_STEM).replace(/[^ -~].*/s, "");
  const starts = [ascii.replace(OPEN_END, ""), ascii];
  const ends = starts.map((start) => start + AFTER_ALL_TEXT);
  return aql`${stored} >= MIN(${value(starts)}) && ${stored} <= MAX(${value(ends)}) || ${stored} >= []`;
}

/** A text's date is at most this far from its instant: a day by its offset, and three where the 31st of February rolls over. */
const MARGIN = 5 * DAY;

function periodRange(stored: Aql, { from, until }: { from: number; until: number }): Aql {
  const dayOf = (time: number): string =>
    time < EARLIEST ? "" : time > LATEST ? "9999-99" : new Date(time).toISOString().slice(0, 10);
  // A stored number loses its fraction, towards zero.
  const asNumber = aql`${stored} > ${value(from - 1)} && ${stored} < ${value(until + 1)}`;
  return aql`${asNumber} || ${stored} >= ${value(dayOf(from - MARGIN))} && ${stored} < ${value(dayOf(until + MARGIN))}`;
}
