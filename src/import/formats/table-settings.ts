import { basename } from "node:path";
import { isJsonObject } from "../../json/json.js";
import { badData, type Origin, quote } from "../bad-data.js";
import { QUOTE_STYLES, type QuoteStyle } from "./csv-records.js";

/** What `graph.json` says, under `files`, of how one table is written. */
export interface TableSettings {
  readonly quotes?: QuoteStyle;
  /** The columns' names for a table that has no header, or `true` for one that has. */
  readonly header?: true | readonly string[];
  /** Whether the row below the header holds units. */
  readonly units?: boolean;
  /** The words that stand for no value. */
  readonly missing?: readonly string[];
  readonly arraySeparator?: string;
}

const isWords = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((each) => typeof each === "string");

const SHAPES: Record<keyof TableSettings, readonly [string, (value: unknown) => boolean]> = {
  quotes: [QUOTE_STYLES.map(quote).join(" or "), (value) => QUOTE_STYLES.some((style) => style === value)],
  header: ["true or a list of the columns' names", (value) => value === true || (isWords(value) && value.length > 0)],
  units: ["true or false", (value) => typeof value === "boolean"],
  missing: ["a list of words", isWords],
  arraySeparator: ["some text", (value) => typeof value === "string" && value !== ""],
};

export const TABLE_SETTINGS = Object.keys(SHAPES);

/** The settings of the file with this name. Its other fields are not about how it is written, and are let be. */
export function tableSettings(description: unknown, name: string, origin: Origin): TableSettings {
  const files = isJsonObject(description) ? description.files : undefined;
  const given = isJsonObject(files) ? files[name] : undefined;
  if (!isJsonObject(given)) return {};
  for (const [field, [shape, fits]] of Object.entries(SHAPES)) {
    if (field in given && !fits(given[field])) {
      throw badData(origin, `files.${name}.${field} must be ${shape}, but is ${quote(given[field])}.`);
    }
  }
  return given;
}

/** The text of `graph.json` that gives a file these settings. */
export function fileSetting({ label }: Origin, settings: TableSettings): string {
  return `"files": ${JSON.stringify({ [basename(label)]: settings })}`;
}

/** The text of `graph.json` that gives a column this type. */
export function columnSetting(collection: string, column: string, type: string): string {
  return `"columns": ${JSON.stringify({ [collection]: { [column]: type } })}`;
}
