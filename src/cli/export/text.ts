import { type AttributePath, printAttributePath } from "../../json/attribute-path.js";

/** What XML forbids, what ends a cell early for a reader written in C, and what a terminal would obey. */
const UNPRINTABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export function jsonEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, jsonEscape);
}

/** Gives each attribute path a name that no other has: its dotted form, with a number after it if that is taken. */
export class Names {
  readonly #byPath = new Map<string, string>();
  readonly #taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Set(reserved);
  }

  of(path: AttributePath): string {
    const key = JSON.stringify(path);
    const known = this.#byPath.get(key);
    if (known !== undefined) return known;
    const name = this.add(printAttributePath(path));
    this.#byPath.set(key, name);
    return name;
  }

  /** Gives a new name each time, even for the same text. */
  add(text: string): string {
    const plain = printable(text);
    let name = plain;
    for (let n = 2; this.#taken.has(name); n++) name = `${plain}_${n}`;
    this.#taken.add(name);
    return name;
  }
}
