import { isPersistent, kindOfType } from "../database/server-types.js";
import type { CollectionKind, IndexDefinition } from "../database/writer.js";
import { isJsonObject } from "../json/json.js";
import { badData, quote } from "./bad-data.js";
import { readJson } from "./formats/json.js";
import type { TextFile } from "./formats/text.js";

/** What a dump's `.structure.json` says of a collection. */
export interface Structure {
  readonly name: string;
  readonly kind: CollectionKind;
  readonly indexes: readonly IndexDefinition[];
}

const BUILT_IN: readonly unknown[] = ["primary", "edge"];

export async function readStructure(file: TextFile): Promise<Structure> {
  const content = await readJson(file);
  const { parameters, indexes } = isJsonObject(content) ? content : ({} as Record<string, unknown>);
  if (!isJsonObject(parameters) || typeof parameters.name !== "string") {
    throw badData(file, 'A structure file of arangodump must name its collection in "parameters".');
  }
  const { name, type } = parameters;
  const kind = kindOfType(type);
  if (name.startsWith("_")) return { name, kind, indexes: [] };

  for (const setting of ["schema", "computedValues"]) {
    if (parameters[setting]) file.note(`The collection's ${quote(setting)} was left out.`);
  }
  const given = Array.isArray(indexes) ? indexes.filter(isJsonObject) : [];
  return { name, kind, indexes: given.flatMap((index) => plainIndex(file, name, index)) };
}

function plainIndex(file: TextFile, collection: string, index: Record<string, unknown>): IndexDefinition[] {
  const { type, fields, unique } = index;
  if (BUILT_IN.includes(type)) return [];
  if (!isPersistent(type) || !Array.isArray(fields) || !fields.every(isPlainField)) {
    file.note(`The ${quote(type)} index on ${quote(fields)} was left out.`);
    return [];
  }
  if (unique) file.note(`The index on ${quote(fields)} is no longer unique.`);
  return [{ collection, fields }];
}

function isPlainField(field: unknown): field is string {
  return typeof field === "string" && !field.includes("[*]");
}
