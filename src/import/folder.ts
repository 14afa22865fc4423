import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { badData, quote, unreadable } from "./bad-data.js";
import type { Dataset } from "./check-dataset.js";
import { csvColumns, csvRows } from "./formats/csv.js";
import { jsonArrayRows } from "./formats/json-array.js";
import { jsonLinesRows } from "./formats/json-lines.js";
import { parseJson } from "./formats/parse-json.js";
import { readText } from "./formats/text.js";
import { checkGraphDescription } from "./graph-description.js";
import type { Source } from "./source.js";

const GRAPH_FILE = "graph.json";

const FORMATS: Record<string, (path: string) => Pick<Source, "rows" | "columns">> = {
  ".jsonl": (path) => ({ rows: () => jsonLinesRows(path) }),
  ".json": (path) => ({ rows: () => jsonArrayRows(path) }),
  ".csv": (path) => ({ rows: () => csvRows(path), columns: () => csvColumns(path) }),
};

/** Finds a folder's data files and reads its `graph.json`. */
export async function readFolder(dir: string): Promise<Dataset> {
  const files = await listFiles(dir);
  const sources = new Map<string, Source>();
  for (const file of files) {
    const { name: collection, ext } = parse(file);
    const format = FORMATS[ext.toLowerCase()];
    if (format === undefined || file === GRAPH_FILE) continue;
    const label = join(dir, file);
    const rival = sources.get(collection);
    if (rival) throw badData({ label }, `${rival.label} also holds the collection ${quote(collection)}. Keep one.`);
    sources.set(collection, { collection, label, ...format(label) });
  }
  if (sources.size === 0) throw badData({ label: dir }, "The folder has no .jsonl, .json or .csv data file.");

  const graphPath = join(dir, GRAPH_FILE);
  const description = files.includes(GRAPH_FILE) ? await readJson(graphPath) : {};
  return { sources: [...sources.values()], layout: checkGraphDescription(description, graphPath) };
}

async function listFiles(dir: string): Promise<string[]> {
  try {
    const entries = await readdir(dir, { withFileTypes: true });
    const files = entries.filter((entry) => !entry.isDirectory() && !entry.name.startsWith("."));
    return files.map(({ name }) => name).sort();
  } catch (error) {
    throw unreadable(dir, error);
  }
}

async function readJson(path: string): Promise<unknown> {
  let text = "";
  for await (const chunk of readText(path)) text += chunk;
  return parseJson(text, path, 1);
}
