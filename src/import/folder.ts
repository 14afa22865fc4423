import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { MANIFEST_FILE } from "./backup.js";
import { badData, printable, quote, unreadable } from "./bad-data.js";
import { BareKeys } from "./bare-keys.js";
import type { Dataset } from "./check-dataset.js";
import { type Format, roleOf } from "./data-files.js";
import { DumpedCollection } from "./dump-rows.js";
import { readDump, refuseDumpOfDatabases } from "./dump.js";
import { CsvReader } from "./formats/csv.js";
import { withIsoDates } from "./formats/json-dates.js";
import { jsonDocuments, readJson } from "./formats/json.js";
import { type TableSettings, tableSettings } from "./formats/table-settings.js";
import { TextFile } from "./formats/text.js";
import { checkGraphDescription, type DeclaredColumns, declaredColumns, type Layout } from "./graph-description.js";
import { readBackup } from "./read-backup.js";
import { oneByOne, type Row, type Source } from "./source.js";

const GRAPH_FILE = "graph.json";

interface Reader {
  readonly documents: () => AsyncIterable<Row[]>;
  readonly columns?: Source["columns"];
}

/** Finds a folder's data files, and reads its `graph.json` and what `arangodump` left in it. */
export async function readFolder(dir: string): Promise<Dataset> {
  const { files, folders } = await list(dir);
  if (files.includes(MANIFEST_FILE)) return readBackup(dir);
  const notes: string[] = [];
  const open = (name: string): TextFile => new TextFile(join(dir, name), notes);
  const graphFile = open(GRAPH_FILE);
  const description = files.includes(GRAPH_FILE) ? await readJson(graphFile) : {};
  const declared = declaredColumns(description, graphFile.label);
  const dump = await readDump(dir, files, open, description);
  const layout = dump?.layout ?? checkGraphDescription(description, graphFile.label);

  const sources = new Map(dump?.sources.map((source) => [source.collection, source]));
  const bareKeys = new BareKeys(sources);
  const others = files.filter((name) => name !== GRAPH_FILE && !dump?.files.has(name));
  const strays: { name: string; stem: string; reason: string }[] = [];
  for (const name of others) {
    const file = open(name);
    const role = await roleOf(file, (collection) => layout.kinds.has(collection));
    if ("reason" in role) {
      strays.push({ name, ...role });
      continue;
    }
    const collection = role.stem;
    const rival = sources.get(collection);
    if (rival) throw badData(file, `${rival.label} also holds the collection ${quote(collection)}. Keep one.`);
    const { documents, columns } = readerFor(
      role.format,
      file,
      collection,
      declared,
      tableSettings(description, name, graphFile),
    );
    const definition = layout.graph?.edgeDefinitions.find((each) => each.collection === collection);
    const rows = (): AsyncIterable<Row> =>
      oneByOne(definition ? bareKeys.complete(source, definition, documents()) : documents());
    const source: Source = { collection, label: file.label, rows, columns };
    sources.set(collection, source);
  }

  checkNothingIsMissed(layout, declared, sources, strays);
  if (sources.size === 0 && dump === undefined) {
    await refuseDumpOfDatabases(dir, folders);
    const seen = strays.slice(0, 3).map(({ name, reason }) => ` ${name} is ${reason}.`);
    throw badData({ label: dir }, `The folder has no .csv, .tsv, .json or .jsonl data file.${seen.join("")}`);
  }
  const skipped = [...(dump?.skipped ?? []), ...strays, ...folders.map((name) => ({ name, reason: "a folder" }))];
  return {
    sources: [...sources.values()],
    layout,
    skipped: skipped.map(({ name, reason }) => ({ label: printable(name), reason })),
    notes,
  };
}

function readerFor(
  format: Format,
  file: TextFile,
  collection: string,
  declared: DeclaredColumns,
  settings: TableSettings,
): Reader {
  const types = declared.get(collection);
  if (format === "json") return { documents: () => withIsoDates(jsonDocuments(file), file, { collection, types }) };
  const separator = format === "tsv" ? "\t" : ",";
  const table = new CsvReader(file, { collection, separator, types, settings });
  return { documents: () => table.documents(), columns: () => table.columns() };
}

/** A listed collection may have no file, but not because its file is `person.csv` or `Person.xlsx`. */
function checkNothingIsMissed(
  layout: Layout,
  declared: DeclaredColumns,
  sources: ReadonlyMap<string, Source>,
  strays: readonly { name: string; stem: string; reason: string }[],
): void {
  for (const listed of [...layout.kinds.keys()].filter((name) => !sources.has(name))) {
    const isAlike = (name: string): boolean => name.trim().toLowerCase() === listed.toLowerCase();
    const misspelt = [...sources.values()].find(
      ({ collection }) => isAlike(collection) && !layout.kinds.has(collection),
    );
    if (misspelt) throw badData(misspelt, `graph.json spells this collection ${quote(listed)}. Make the two agree.`);
    const unread = strays.find(({ name, stem }) => isAlike(stem) && !/\.(md|py|[cm]?js|ts|sh|r|sql)$/i.test(name));
    if (unread) throw badData(layout, `${quote(listed)} has no data file. ${unread.name} is ${unread.reason}.`);
  }
  const stray = [...declared.keys()].find(
    (name) => !sources.has(name) || sources.get(name) instanceof DumpedCollection,
  );
  if (stray !== undefined)
    throw badData(layout, `"columns" names ${quote(stray)}, which has no CSV, TSV or JSON file.`);
}

async function list(dir: string): Promise<{ files: string[]; folders: string[] }> {
  try {
    const entries = (await readdir(dir, { withFileTypes: true })).filter(({ name }) => !name.startsWith("."));
    const names = (ofFolders: boolean): string[] =>
      entries.flatMap((entry) => (entry.isDirectory() === ofFolders ? [entry.name] : [])).sort();
    return { files: names(false), folders: names(true) };
  } catch (error) {
    throw unreadable(dir, error);
  }
}
