import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Client } from "./client.js";

const FOLDER = resolve(__dirname, "../../../shared/recordings");
const present = existsSync(FOLDER);

/** A block of tests that need the recordings of a real server, which are not part of the repository. */
export function describeRecorded(name: string, block: () => void): void {
  if (present) describe(name, block);
  else test.skip(`${name} (skipped: there is no ../shared/recordings)`, () => {});
}

export function readRecordings(file: string): any[] {
  const lines = readFileSync(join(FOLDER, file), "utf8").split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

export async function loadDataset(client: Client, name: string): Promise<void> {
  const folder = join("datasets", name);
  const files = readdirSync(join(FOLDER, folder));
  for (const file of files.filter((each) => each.endsWith(".jsonl"))) {
    await client.load(basename(file, ".jsonl"), readRecordings(join(folder, file)));
  }
  if (files.includes("graph.json")) {
    await client.send("POST", "/_api/gharial", readFileSync(join(FOLDER, folder, "graph.json"), "utf8"));
  }
}
