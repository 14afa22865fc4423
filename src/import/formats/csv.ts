import { pipeline } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { badData, quote } from "../bad-data.js";
import type { Row } from "../source.js";
import { numberIn } from "./numbers.js";
import { readText } from "./text.js";

interface CsvRecord {
  readonly at: number;
  readonly cells: readonly string[];
  /** The record as the file spells it. */
  readonly raw: string;
}

const IDENTIFIERS = new Set(["_key", "_from", "_to"]);
const LINE_BREAK = /\r\n|\r|\n/g;

const SYNTAX_ERRORS: Record<string, string> = {
  CSV_QUOTE_NOT_CLOSED: "A quote is opened and never closed.",
  CSV_INVALID_CLOSING_QUOTE: 'There is text after a closing quote. Inside quotes, write a quote as "".',
  INVALID_OPENING_QUOTE: 'An unquoted cell holds a quote. Put the cell in quotes, and write its own as "".',
};

export async function* csvRows(path: string): AsyncGenerator<Row> {
  let columns: readonly string[] | undefined;
  for await (const record of readRecords(path)) {
    if (columns === undefined) columns = checkHeader(record, path);
    else if (record.cells.length === columns.length) yield { at: record.at, value: toDocument(record, columns) };
    else {
      const cause = `The header has ${columns.length} columns, but this row has ${record.cells.length}.`;
      throw badData({ label: path }, cause, record.at);
    }
  }
}

export async function csvColumns(path: string): Promise<readonly string[]> {
  for await (const header of readRecords(path)) return header.cells;
  return [];
}

async function* readRecords(path: string): AsyncGenerator<CsvRecord> {
  // Counted here, since the parser gives a record's last line and takes a quoted CRLF for two.
  let line = 1;
  const parser = parse({
    raw: true,
    relax_column_count: true,
    record_delimiter: ["\r\n", "\n", "\r"],
    // A syntax error joins the queue of records, so that the lines before it are counted first.
    skip_records_with_error: true,
    on_skip: (error) => void parser.push(error),
  });
  // A failure to read destroys the parser, and so reaches the loop.
  pipeline(readText(path), parser, () => undefined);
  for await (const item of parser as AsyncIterable<{ record: string[]; raw: string } | CsvError>) {
    if (item instanceof CsvError) throw badData({ label: path }, SYNTAX_ERRORS[item.code] ?? item.message, line);
    const { record: cells, raw } = item;
    if (cells.length > 1 || raw.trim() !== "") yield { at: line, cells, raw };
    line += raw.match(LINE_BREAK)?.length ?? 0;
  }
}

function checkHeader({ at, cells: names }: CsvRecord, path: string): readonly string[] {
  const fail = (cause: string): never => {
    throw badData({ label: path }, cause, at);
  };
  if (names.length === 1 && /[;\t]/.test(names.join())) fail("The columns must be separated by commas.");
  names.forEach((name, index) => {
    const plain = name.trim().toLowerCase();
    if (name === "") fail(`Column ${index + 1} has no name.`);
    if (names.indexOf(name) < index) fail(`Two columns are named ${quote(name)}.`);
    if (name !== plain && IDENTIFIERS.has(plain)) fail(`The column ${quote(name)} must be spelled ${quote(plain)}.`);
  });
  return names;
}

function toDocument({ cells, raw }: CsvRecord, columns: readonly string[]): object {
  const entries: [string, unknown][] = [];
  // The parser's `cast` also tells which cells were quoted, but is several times slower.
  let offset = 0;
  columns.forEach((column, index) => {
    const text = cells[index] ?? "";
    const quoted = raw[offset] === '"';
    offset += (quoted ? text.replaceAll('"', '""').length + 2 : text.length) + 1;
    const value = IDENTIFIERS.has(column) ? text || undefined : quoted ? text : unquotedValue(text);
    if (value !== undefined) entries.push([column, value]);
  });
  return Object.fromEntries(entries);
}

function unquotedValue(text: string): string | number | boolean | undefined {
  if (text === "" || text === "null") return undefined;
  if (text === "true" || text === "false") return text === "true";
  return numberIn(text) ?? text;
}
