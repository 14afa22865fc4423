import type { JsonObject } from "../../json/json.js";
import { type Cell, cellsOf } from "./documents.js";
import { Names, printable } from "./text.js";

/** For content and attributes alike. A parser would change a line break or a tab that was written as it is. */
export function xml(text: string): string {
  return printable(text).replace(
    /[&<>"\t\n\r]/g,
    (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`,
  );
}

const ENTITIES: Partial<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Readers take an edge's attribute `id` for the edge's own. */
const RESERVED = { node: ["label", "_collection"], edge: ["label", "_collection", "id"] };
/** The element's own XML attributes say these. */
const STRUCTURE = { node: ["_id"], edge: ["_id", "_from", "_to"] };

interface Key {
  readonly id: string;
  readonly name: string;
  type: "string" | "boolean" | "long" | "double";
}

/** The keys of nodes, or of edges. An attribute has one for each type that it comes in, so no value changes its type. */
export class Keys {
  readonly #names: Names;
  readonly #keys = new Map<string, Key>();

  constructor(private readonly domain: "node" | "edge") {
    this.#names = new Names(RESERVED[domain]);
  }

  /** The `data` elements of one node or edge. */
  data(document: JsonObject, label: string, collection: string | undefined): string {
    const stored = [...cellsOf(document)].filter(([[name = ""]]) => !STRUCTURE[this.domain].includes(name));
    return [
      this.#datum("label", label),
      this.#datum("_collection", collection ?? null),
      ...stored.map(([path, cell]) => this.#datum(this.#names.of(path), cell)),
    ].join("");
  }

  declarations(): string[] {
    return [...this.#keys.values()].map(
      ({ id, name, type }) => `  <key id="${id}" for="${this.domain}" attr.name="${xml(name)}" attr.type="${type}"/>`,
    );
  }

  #datum(name: string, cell: Cell): string {
    if (cell === null) return "";
    const identity = `${typeof cell} ${name}`;
    const key = this.#keys.get(identity) ?? {
      id: this.#idFor(name),
      name,
      type: typeof cell === "number" ? "long" : typeof cell === "boolean" ? "boolean" : "string",
    };
    this.#keys.set(identity, key);
    if (typeof cell === "number" && !Number.isSafeInteger(cell)) key.type = "double";
    return `<data key="${key.id}">${xml(String(cell))}</data>`;
  }

  /** Gephi knows labels by these two ids, and would also take the customary `d3` and `d7` for labels. */
  #idFor(name: string): string {
    if (name === "label") return this.domain === "node" ? "label" : "edgelabel";
    return `${this.domain}${this.#keys.size}`;
  }
}
