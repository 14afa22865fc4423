import { once } from "node:events";
import type { Writable } from "node:stream";
import { csv } from "./csv.js";
import { graphml } from "./graphml.js";
import { jsonLines } from "./jsonl.js";
import type { Pages } from "./pages.js";

export const FORMATS = { jsonl: jsonLines, csv, graphml };

export type Format = keyof typeof FORMATS;

/** Works no faster than `output` takes the text. */
export async function writeExport(format: Format, pages: Pages, output: Writable): Promise<void> {
  for await (const text of FORMATS[format](pages)) if (!output.write(text)) await once(output, "drain");
}
