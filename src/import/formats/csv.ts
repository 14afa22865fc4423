import { badData, quote } from "../bad-data.js";
import type { Row } from "../source.js";
import { ColumnSurvey } from "./column-survey.js";
import { cellValue, chooseTypes, type ColumnType, type SurveyedColumn } from "./column-types.js";
import { findTable, SEPARATORS, type Table } from "./csv-header.js";
import type { CsvRecord } from "./csv-records.js";
import { columnNames, dataRecords } from "./csv-table.js";
import { identifierIn } from "./identifiers.js";
import type { TextFile } from "./text.js";

export interface CsvOptions {
  readonly collection: string;
  /** The one that the file's name promises. */
  readonly separator: string;
  readonly types?: ReadonlyMap<string, ColumnType>;
}

interface Column {
  readonly name: string;
  readonly index: number;
  readonly type: ColumnType | "identifier";
}

interface Plan {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** Not so if the writer put everything in quotes. */
  readonly quotesMarkText: boolean;
}

/** How a spreadsheet saves a long id that it took for a number. */
const ROUNDED_ID = /(^|\/)\d([.,]\d+)?E\+\d\d$/;

/** A table with any separator. One pass over it settles the columns' types before the first document is made. */
export class CsvReader {
  readonly #file: TextFile;
  readonly #options: CsvOptions;
  #plan?: Promise<Plan | undefined>;
  #firstKeyless?: number;

  constructor(file: TextFile, options: CsvOptions) {
    this.#file = file;
    this.#options = options;
  }

  async columns(): Promise<readonly string[]> {
    return (await (this.#plan ??= this.#makePlan()))?.columns.map(({ name }) => name) ?? [];
  }

  async *documents(): AsyncGenerator<Row[]> {
    const plan = await (this.#plan ??= this.#makePlan());
    if (plan === undefined) return;
    for await (const records of dataRecords(this.#file, plan.table)) {
      yield records.map((record) => ({ at: record.at, value: this.#toDocument(record, plan) }));
    }
  }

  #toDocument({ at, cells, quoted }: CsvRecord, { table, columns, quotesMarkText }: Plan): object {
    const document: Record<string, unknown> = {};
    for (const { name, index, type } of columns) {
      const text = cells[index] ?? "";
      let value: unknown;
      if (type === "identifier") value = this.#identifier(text.trim(), name, at);
      else if (quotesMarkText && quoted[index]) {
        // A comma forces quotes on a number too.
        value = table.separator === "," && text.includes(",") ? cellValue(text, type) : text;
      } else if (text !== "" && text !== "null") value = cellValue(text, type);
      if (value === undefined) continue;
      if (name === "__proto__") Object.defineProperty(document, name, { value, enumerable: true });
      else document[name] = value;
    }
    return document;
  }

  #identifier(text: string, name: string, at: number): string | undefined {
    if (text.includes("E+") && ROUNDED_ID.test(text)) {
      const cause = `The ${name} ${quote(text)} is an id that a spreadsheet has rounded. Export the column as text.`;
      throw badData(this.#file, cause, at);
    }
    if (text === "" && name === "_key" && (this.#firstKeyless ??= at) === at) {
      this.#file.note("This is the first row with no _key. Such rows get one made up.", at);
    }
    // A copy: a slice would keep its whole chunk of the file in memory for as long as the key is remembered.
    return ` ${text}`.slice(1) || undefined;
  }

  async #makePlan(): Promise<Plan | undefined> {
    const file = this.#file;
    const { collection, separator: usualSeparator, types: declared = new Map<string, ColumnType>() } = this.#options;
    const table = await findTable(file, usualSeparator);
    if (table === undefined) return undefined;
    const { separator, above, header, firstRows } = table;
    const names = columnNames(file, table);
    const unknown = [...declared.keys()].find((name) => !names.includes(name));
    if (unknown) throw badData(file, `graph.json gives a type to ${quote(unknown)}, which is no column.`, header.at);
    if (above[0]) file.note(`This is the header. The text above it, from line ${above[0].at}, was skipped.`, header.at);
    noteMissingIdentifiers(file, names, header.at);

    const quotesMarkText = ![header, ...firstRows].every(({ cells, quoted }) => cells.every((c, i) => quoted[i] || !c));
    const attributes = names.flatMap((name, index) =>
      name === "" || identifierIn(name)
        ? []
        : [{ name, index, declared: declared.get(name), survey: new ColumnSurvey(separator === ",") }],
    );
    if (attributes.length > 0) await this.#survey(table, attributes, quotesMarkText);
    const types = chooseTypes(attributes, { file, collection, separator });
    await file.noteReading([
      ...(separator === usualSeparator ? [] : [SEPARATORS[separator] ?? `${quote(separator)} between the columns`]),
      ...(types.includes("decimal-comma") ? ["decimal commas"] : []),
      ...(quotesMarkText || types.every((type) => type === "text") ? [] : ["numbers in quotes"]),
    ]);
    const typeOf = new Map(attributes.map(({ name }, position) => [name, types[position]]));
    const columns = names.map((name, index): Column => ({ name, index, type: typeOf.get(name) ?? "identifier" }));
    return { table, quotesMarkText, columns: columns.filter(({ name }) => name !== "") };
  }

  async #survey(
    table: Table,
    columns: readonly (SurveyedColumn & { index: number })[],
    quotesMarkText: boolean,
  ): Promise<void> {
    for await (const records of dataRecords(this.#file, table)) {
      for (const { at, cells, quoted } of records) {
        for (const { index, survey } of columns) survey.add(cells[index] ?? "", quotesMarkText && !!quoted[index], at);
      }
    }
  }
}

/** Such a table loads, but as vertices that nothing links, which is seldom what was meant. */
function noteMissingIdentifiers(file: TextFile, names: readonly string[], at: number): void {
  if (names.includes("_from")) return;
  const [key, from, to] = [/^(key|id)$/i, /^(from|source)$/i, /^(to|target)$/i].map((pattern) =>
    names.find((name) => pattern.test(name)),
  );
  if (from && to) file.note(`The rows are vertices. For edges, rename ${quote(from)} _from and ${quote(to)} _to.`, at);
  else if (key && !names.includes("_key")) file.note(`Keys are made up. To use ${quote(key)}, rename it _key.`, at);
}
