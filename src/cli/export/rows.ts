// The rows of a MATCH text: as a table for a terminal, and in each export format.
import { isJsonObject, type JsonObject } from "../../json/json.js";
import { oneLine, table, widthsOf } from "../terminal.js";
import { csvRow } from "./csv-row.js";
import { cellOf } from "./documents.js";
import type { Format } from "./formats.js";
import { graphml } from "./graphml.js";
import { linesOf } from "./jsonl.js";
import type { PageSource } from "./pages.js";

export interface RowPage {
  readonly columns: readonly string[];
  readonly rows: readonly { readonly values: readonly unknown[] }[];
}

const rowPages = (source: PageSource): AsyncIterable<RowPage> => source.select<RowPage>("columns rows { values }");

/** A vertex or an edge is shown by its id, as its document would not fit a line. */
function abridged(_: string, value: unknown): unknown {
  return isJsonObject(value) && typeof value._id === "string" && "_rev" in value ? value._id : value;
}

function shown(value: unknown): string | number {
  const short = abridged("", value);
  if (typeof short === "number") return short;
  return oneLine(typeof short === "string" ? short : JSON.stringify(short, abridged));
}

/** Each page is printed as it comes, so a later one may widen a column. */
export async function* rowTable(source: PageSource): AsyncGenerator<string> {
  let widths: number[] | undefined;
  for await (const { columns, rows } of rowPages(source)) {
    const lines = [...(widths ? [] : [columns]), ...rows.map(({ values }) => values)].map((row) => row.map(shown));
    widths = widthsOf(lines, widths);
    yield `${table(lines, widths).join("\n")}\n`;
  }
}

async function* rowCsv(source: PageSource): AsyncGenerator<string> {
  let header: string | undefined;
  for await (const { columns, rows } of rowPages(source)) {
    if (header === undefined) yield (header = csvRow(columns));
    // A lone null would be an empty line, which readers skip.
    yield rows
      .map(({ values }) => csvRow(values.length === 1 ? [cellOf(values[0]) ?? ""] : values.map(cellOf)))
      .join("");
  }
}

async function* rowObjects(source: PageSource): AsyncGenerator<JsonObject[]> {
  for await (const { columns, rows } of rowPages(source))
    yield rows.map(({ values }) => Object.fromEntries(columns.map((name, i) => [name, values[i]])));
}

export const ROW_FORMATS: Record<Format, (source: PageSource) => AsyncGenerator<string>> = {
  jsonl: (source) => linesOf(rowObjects(source), (row) => row),
  csv: rowCsv,
  graphml,
};

/** All rows at once. */
export async function wholeTable(source: PageSource): Promise<RowPage> {
  const pages: RowPage[] = [];
  for await (const page of rowPages(source)) pages.push(page);
  return { columns: pages[0]?.columns ?? [], rows: pages.flatMap(({ rows }) => rows) };
}
