import type { Row } from "../source.js";
import { parseJson } from "./parse-json.js";
import { readText } from "./text.js";

export async function* jsonLinesRows(path: string): AsyncGenerator<Row> {
  let at = 0;
  for await (const lines of readLines(path)) {
    for (const text of lines) {
      at++;
      if (text.trim() !== "") yield { at, value: parseJson(text, path, at) };
    }
  }
}

// Not `readline`, which may also break at U+2028, a character that JSON strings can hold.
async function* readLines(path: string): AsyncGenerator<string[]> {
  let unfinished = "";
  for await (const chunk of readText(path)) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield lines;
  }
  yield [unfinished];
}
