import { isJsonObject } from "../json/json.js";
import type { Format } from "./data-files.js";
import { MISSING } from "./formats/cell-readers.js";
import { type CsvOptions, CsvReader } from "./formats/csv.js";
import { withIsoDates } from "./formats/json-dates.js";
import { jsonDocuments } from "./formats/json.js";
import type { TextFile } from "./formats/text.js";
import type { Table } from "./graphs/table.js";

/** Opens a file of rows, and reads as much of it as gives the names of its columns. */
export async function openTable(
  file: TextFile,
  format: Format,
  options: Omit<CsvOptions, "separator">,
): Promise<Table> {
  const stem = options.collection;
  if (format === "json") {
    const rows: Table["rows"] = () => withIsoDates(jsonDocuments(file), file, options);
    return { file, stem, hasHeader: false, names: await firstNames(rows), missing: [], rows };
  }
  const separator = format === "tsv" ? "\t" : ",";
  // A reader surveys its file once, so it is kept.
  const readers = new Map<string, CsvReader>();
  const readerFor = (ids: readonly string[] = []): CsvReader => {
    const reader = readers.get(ids.join("\n")) ?? new CsvReader(file, { ...options, separator, ids });
    readers.set(ids.join("\n"), reader);
    return reader;
  };
  const missing = options.settings?.missing ?? MISSING;
  return {
    file,
    stem,
    hasHeader: true,
    names: await readerFor().names(),
    missing,
    rows: (ids) => readerFor(ids).documents(ids !== undefined),
  };
}

async function firstNames(rows: Table["rows"]): Promise<string[]> {
  for await (const [first] of rows()) if (first) return isJsonObject(first.value) ? Object.keys(first.value) : [];
  return [];
}
