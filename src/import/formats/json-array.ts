import { badData } from "../bad-data.js";
import type { Row } from "../source.js";
import { parseJson } from "./parse-json.js";
import { readText } from "./text.js";

export async function* jsonArrayRows(path: string): AsyncGenerator<Row> {
  const splitter = new ArraySplitter(path);
  for await (const chunk of readText(path)) yield* splitter.read(chunk);
  splitter.finish();
}

const SPACE = " \t\r\n";

/** Finds where an array's elements end, so that only one is in memory. `JSON.parse` judges what is in them. */
class ArraySplitter {
  readonly #path: string;
  #stage: "before" | "first" | "next" | "element" | "after" = "before";
  #line = 1;
  #element = { text: "", at: 0 };
  #depth = 0;
  #inString = false;
  #escaped = false;

  constructor(path: string) {
    this.#path = path;
  }

  *read(chunk: string): Generator<Row> {
    let start = 0;
    for (let i = 0; i < chunk.length; i++) {
      const char = chunk.charAt(i);
      if (this.#stage !== "element" && !SPACE.includes(char)) {
        this.#readBetweenElements(char);
        start = i;
      }
      if (this.#stage === "element" && this.#endsElement(char)) {
        this.#element.text += chunk.slice(start, i);
        yield this.#parseElement();
        this.#stage = char === "," ? "next" : "after";
      }
      if (char === "\n") this.#line++;
    }
    if (this.#stage === "element") this.#element.text += chunk.slice(start);
  }

  finish(): void {
    if (this.#stage === "before" || this.#stage === "after") return;
    // A bracket or quote left open further up is the better thing to report.
    if (this.#stage === "element") this.#parseElement();
    this.#fail("The file ends before the array's closing bracket.");
  }

  #readBetweenElements(char: string): void {
    if (this.#stage === "before") {
      if (char !== "[") this.#fail("A .json file must hold an array. For one document a line, name it .jsonl.");
      this.#stage = "first";
    } else if (this.#stage === "after") {
      this.#fail("There is more text after the array's closing bracket.");
    } else if (this.#stage === "first" && char === "]") {
      this.#stage = "after";
    } else if (char === "," || char === "]") {
      this.#fail("The array has a comma too many.");
    } else {
      this.#stage = "element";
      this.#element = { text: "", at: this.#line };
    }
  }

  #endsElement(char: string): boolean {
    if (this.#escaped) this.#escaped = false;
    else if (char === '"') this.#inString = !this.#inString;
    else if (this.#inString) this.#escaped = char === "\\";
    else if (this.#depth === 0 && (char === "," || char === "]")) return true;
    else if (char === "{" || char === "[") this.#depth++;
    else if (char === "}" || char === "]") this.#depth--;
    return false;
  }

  #parseElement(): Row {
    const { text, at } = this.#element;
    return { at, value: parseJson(text, this.#path, at) };
  }

  #fail(cause: string): never {
    throw badData({ label: this.#path }, cause, this.#line);
  }
}
