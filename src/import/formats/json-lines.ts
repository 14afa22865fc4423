import { badData } from "../bad-data.js";
import type { Row } from "../source.js";
import { withLineFeeds } from "./line-breaks.js";
import { parseData } from "./parse-json.js";
import { LONGEST_ROW, type TextFile } from "./text.js";

/** One JSON value a line. Not by `readline`, which may also break at U+2028, a character that JSON strings can hold. */
export async function* jsonLines(file: TextFile): AsyncGenerator<Row[]> {
  let at = 0;
  const parse = (lines: readonly string[]): Row[] => {
    const rows: Row[] = [];
    for (const text of lines) {
      at++;
      if (text.trim() !== "") rows.push({ at, value: parseData(text, file, at) });
    }
    return rows;
  };
  let unfinished = "";
  for await (const chunk of withLineFeeds(file.chunks())) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield parse(lines);
    if (unfinished.length > LONGEST_ROW) throw badData(file, "The line is too long for one document.", at + 1);
  }
  yield parse([unfinished]);
}
