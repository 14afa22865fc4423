import { type Options, parse } from "csv-parse/sync";
import { badData, type Origin } from "../bad-data.js";
import { countLineBreaks, skipLines, splitLines } from "./line-breaks.js";
import { LONGEST_ROW } from "./text.js";

export interface CsvRecord {
  readonly at: number;
  /** Without the spaces around them, unless those are in quotes. */
  readonly cells: readonly string[];
  /** Whether each cell was in quotes. */
  readonly quoted: readonly boolean[];
  /** What is wrong with its quotes. */
  readonly fault?: string;
}

interface Block {
  readonly records: CsvRecord[];
  readonly nextLine: number;
  /** A last record whose quote is still open. */
  readonly unfinished: string;
}

const PARSER_OPTIONS: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  raw: true,
  ltrim: true,
  relax_quotes: true,
  relax_column_count: true,
  // With the above, the only error left is a quote that is still open at the end.
  skip_records_with_error: true,
};

const TOO_LONG = "The row is too long. Is a quote left open?";
const NEVER_CLOSED = "A quote is opened and never closed.";
const TEXT_AFTER_QUOTE = 'There is text after a closing quote. Inside quotes, write a quote as "".';
const NONE_QUOTED: readonly boolean[] = [];

/** Splits text into records, a chunk's worth at a time. Nothing follows one whose quote is never closed. */
export async function* csvRecords(
  chunks: AsyncIterable<string> | Iterable<string>,
  separator: string,
  firstLine = 1,
): AsyncGenerator<CsvRecord[]> {
  let line = firstLine;
  let text = "";
  // A record that does not end is parsed again only once it has doubled, which keeps the work linear.
  let enough = 0;
  for await (const chunk of chunks) {
    text += chunk;
    if (text.length < enough) continue;
    const end = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
    const block = parseBlock(text.slice(0, end), separator, line);
    yield block.records;
    line = block.nextLine;
    text = block.unfinished + text.slice(end);
    enough = 2 * text.length;
    if (text.length > LONGEST_ROW) {
      yield [faulty(line, TOO_LONG)];
      return;
    }
  }
  const { records, nextLine, unfinished } = parseBlock(text, separator, line);
  yield unfinished === "" ? records : [...records, faulty(nextLine, NEVER_CLOSED)];
}

export function checkQuotes(origin: Origin, { at, fault }: CsvRecord): void {
  if (fault) throw badData(origin, fault, at);
}

/** Lines are counted here, since the parser gives a record's last line and takes a quoted CRLF for two. */
function parseBlock(text: string, separator: string, firstLine: number): Block {
  // The column types cost a pass of their own. Splitting text that has no quotes more than wins that time back.
  if (!text.includes('"')) {
    const lines = splitLines(text);
    const records = lines.map((line, index) => withoutQuotes(firstLine + index, line.split(separator)));
    return { records, nextLine: firstLine + lines.length - 1, unfinished: "" };
  }
  let isUnfinished = false;
  const options = { ...PARSER_OPTIONS, delimiter: separator, on_skip: () => void (isUnfinished = true) };
  let line = firstLine;
  const records = (parse(text, options) as unknown as { record: string[]; raw: string }[]).map(({ record, raw }) => {
    const at = line;
    line += countLineBreaks(raw);
    return raw.includes('"') ? withQuotes(at, record, raw, separator) : withoutQuotes(at, record);
  });
  const unfinished = isUnfinished ? text.slice(skipLines(text, line - firstLine).offset) : "";
  return { records, nextLine: line, unfinished };
}

function faulty(at: number, fault: string): CsvRecord {
  return { at, cells: [], quoted: NONE_QUOTED, fault };
}

function withoutQuotes(at: number, cells: string[]): CsvRecord {
  return { at, cells: cells.map((cell) => cell.trim()), quoted: NONE_QUOTED };
}

/** Walks the record as the file spells it. The parser's `cast` also tells what was quoted, but is far slower. */
function withQuotes(at: number, parsed: string[], raw: string, separator: string): CsvRecord {
  const quoted: boolean[] = [];
  let fault: string | undefined;
  let start = 0;
  const cells = parsed.map((cell) => {
    let end = endOfCell(raw, separator, start);
    let text = cell.trimEnd();
    let isQuoted = false;
    if (raw.slice(start, end).trimStart().startsWith('"')) {
      const opening = raw.indexOf('"', start);
      const closing = closingQuote(raw, opening);
      end = endOfCell(raw, separator, closing);
      const inside = raw.slice(opening + 1, closing);
      isQuoted = raw.slice(closing + 1, end).trim() === "";
      // With anything after the closing quote, even a space, the parser leaves the quotes in the cell.
      if (isQuoted) text = /^[\r\n]?$/.test(raw.slice(closing + 1, end)) ? cell : text.slice(1, -1);
      // Tab-separated files are often written with no quoting, so there a cell may begin with a quotation.
      else if (separator !== "\t" || /[\t\r\n]/.test(inside)) fault ??= TEXT_AFTER_QUOTE;
    }
    quoted.push(isQuoted);
    start = end + 1;
    return text;
  });
  return { at, cells, quoted, fault };
}

function endOfCell(raw: string, separator: string, from: number): number {
  const end = raw.indexOf(separator, from);
  return end < 0 ? raw.length : end;
}

function closingQuote(raw: string, opening: number): number {
  let closing = raw.indexOf('"', opening + 1);
  while (closing >= 0 && raw[closing + 1] === '"') closing = raw.indexOf('"', closing + 2);
  return closing < 0 ? raw.length : closing;
}
