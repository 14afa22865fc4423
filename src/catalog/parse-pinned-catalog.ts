import { didYouMean, quote } from "../errors/did-you-mean.js";
import { badInput, type Problem } from "../errors/gateway-error.js";
import { type AttributePath, printAttributePath } from "../json/attribute-path.js";
import { isJsonObject, type JsonObject, ownValue } from "../json/json.js";
import { parseJsonFile } from "../json/parse-json-file.js";
import { SYSTEM_ATTRIBUTES } from "./catalog.js";
import { PINNED_VERSION, type PinnedCollection } from "./pinned-catalog.js";
import { type Attribute, byName, MIXED, PLAIN_KINDS, type Shape } from "./shape.js";

const LONGEST_PATH = 64;

/** Throws all that is wrong with the text, each problem with the file's name and the place in it. */
export function parsePinnedCatalog(text: string, file: string): PinnedCollection[] {
  const reader = new PinReader(file);
  const collections = reader.catalog(parseJsonFile(text, file));
  if (reader.problems.length > 0) throw badInput(reader.problems);
  return collections;
}

/** Each method notes what is wrong at its place, and goes on with what is left. */
class PinReader {
  readonly problems: Problem[] = [];

  constructor(private readonly file: string) {}

  catalog(content: unknown): PinnedCollection[] {
    const given = this.#object(content, []);
    if (!given) return [];
    const { version } = given;
    if (version !== PINNED_VERSION) {
      if (Number.isInteger(version) && Number(version) > PINNED_VERSION)
        this.#note(["version"], `A later release wrote version ${quote(version)}; this one reads ${PINNED_VERSION}.`);
      else this.#expected(String(PINNED_VERSION), version, ["version"]);
      return [];
    }
    this.#onlyKeys(given, ["version", "collections"], []);
    const entries = Object.entries(this.#object(given.collections, ["collections"]) ?? {});
    const vertexNames = entries.filter(([, each]) => ownValue(each, "kind") !== "edge").map(([name]) => name);
    return entries.flatMap(([name, each]) => this.#collection(name, each, vertexNames) ?? []).sort(byName);
  }

  #collection(name: string, value: unknown, vertexNames: readonly string[]): PinnedCollection | undefined {
    const at = ["collections", name];
    const given = this.#object(value, at);
    if (!given) return undefined;
    const { kind } = given;
    if (kind !== "vertex" && kind !== "edge") return this.#expected('"vertex" or "edge"', kind, [...at, "kind"]);
    this.#onlyKeys(given, kind === "edge" ? ["kind", "from", "to", "attributes"] : ["kind", "attributes"], at);

    const ends = (side: string): string[] =>
      kind === "edge" ? this.#ends(given[side], vertexNames, [...at, side]) : [];
    const [from, to] = [ends("from"), ends("to")];
    const place = [...at, "attributes"];
    const attributes = this.#attributes(this.#object(given.attributes, place) ?? {}, place);
    for (const attribute of attributes) {
      if (SYSTEM_ATTRIBUTES[kind].includes(attribute.name))
        this.#note([...place, attribute.name], "A system attribute is always served. Leave it out.");
    }
    return { name, kind, from, to, attributes };
  }

  #ends(value: unknown, vertexNames: readonly string[], at: AttributePath): string[] {
    if (!Array.isArray(value)) return this.#expected("a list of vertex collections", value, at) ?? [];
    value.forEach((name: unknown, i) => {
      if (typeof name === "string" && vertexNames.includes(name)) return;
      const hint = typeof name === "string" ? didYouMean(name, vertexNames) : "";
      this.#note([...at, String(i)], `${quote(name)} is no vertex collection of this file.${hint}`);
    });
    return [...new Set(value as string[])].sort();
  }

  #attributes(given: JsonObject, at: AttributePath): Attribute[] {
    return Object.entries(given)
      .map(([name, value]) => ({ name, shape: this.#shape(value, [...at, name]) ?? MIXED }))
      .sort(byName);
  }

  #shape(value: unknown, at: AttributePath): Shape | undefined {
    if (at.length > LONGEST_PATH) return this.#note(at, 'This is nested too deeply. Write "mixed".');
    if (typeof value === "string") {
      const kind = PLAIN_KINDS.find((each) => each === value);
      return kind ? { kind } : this.#note(at, `${quote(value)} is no type.${didYouMean(value, PLAIN_KINDS)}`);
    }
    if (Array.isArray(value)) {
      if (value.length !== 1) return this.#expected('a list of one type, such as ["string"]', value, at);
      return { kind: "list", of: this.#shape(value[0], [...at, "0"]) ?? MIXED };
    }
    if (!isJsonObject(value)) return this.#expected("a type's name, a list or an object", value, at);
    const attributes = this.#attributes(value, at);
    if (attributes.length === 0) return this.#note(at, 'An object needs an attribute. For any object, write "mixed".');
    return { kind: "object", attributes };
  }

  #object(value: unknown, at: AttributePath): JsonObject | undefined {
    return isJsonObject(value) ? value : this.#expected("an object", value, at);
  }

  #onlyKeys(given: JsonObject, known: readonly string[], at: AttributePath): void {
    for (const key of Object.keys(given))
      if (!known.includes(key)) this.#note([...at, key], `There is no such key.${didYouMean(key, known)}`);
  }

  #expected(what: string, value: unknown, at: AttributePath): undefined {
    return this.#note(at, `Expected ${what}, but found ${quote(value)}.`);
  }

  #note(at: AttributePath, message: string): undefined {
    this.problems.push({ path: at.length === 0 ? this.file : `${this.file}, ${printAttributePath(at)}`, message });
    return undefined;
  }
}
