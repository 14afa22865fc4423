import { readFile } from "node:fs/promises";
import { text as readStream } from "node:stream/consumers";
import { isJsonObject, type JsonObject } from "../catalog/attribute-path.js";

/** Reads a pattern, or `patternQuery`'s arguments with the pattern under `pattern`. `-` is standard input. */
export async function readPatternFile(file: string): Promise<JsonObject> {
  const text = await (file === "-" ? readStream(process.stdin) : readFile(file, "utf8")).catch(
    (error: NodeJS.ErrnoException) => {
      throw new Error(`${file}: ${error.code === "ENOENT" ? "there is no such file" : error.message}.`);
    },
  );
  let content: unknown;
  try {
    content = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? "" : `, line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new Error(`${file}${line}: this is not JSON (${message}).`, { cause: error });
  }
  if (!isJsonObject(content)) throw new Error(`${file}: a pattern is a JSON object with "nodes" and "edges".`);
  return "pattern" in content ? content : { pattern: content };
}
