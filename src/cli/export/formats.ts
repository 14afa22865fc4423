import { once } from "node:events";
import type { Writable } from "node:stream";
import { csv } from "./csv.js";
import { graphml } from "./graphml.js";
import { jsonLines } from "./jsonl.js";
import type { Pages } from "./pages.js";

export const FORMATS = { jsonl: jsonLines, csv, graphml };

export type Format = keyof typeof FORMATS;

export function writeExport(format: Format, pages: Pages, output: Writable): Promise<void> {
  return writeTexts(FORMATS[format](pages), output);
}

/** Works no faster than `output` takes the text. */
export async function writeTexts(texts: AsyncIterable<string>, output: Writable): Promise<void> {
  for await (const text of texts) if (!output.write(text)) await once(output, "drain");
}
