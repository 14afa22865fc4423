import { basename } from "node:path";
import { badData, type Origin, quote } from "../bad-data.js";
import { TABLE_SETTINGS } from "../formats/table-settings.js";
import { ShapeReader } from "../graph-description.js";

export interface EndSetting {
  readonly column: string;
  readonly collection?: string;
}

/** A foreign key, which becomes edges in the collection `name`. */
export interface Link {
  readonly column: string;
  readonly name: string;
  readonly to: string;
}

const ROLES = ["vertices", "edge-list"] as const;

/** What `graph.json` says of one file, under `files`. */
export interface FileSettings {
  readonly key?: string;
  readonly ends?: readonly [EndSetting, EndSetting];
  readonly links?: readonly Link[];
  /** Whether a setting speaks of columns or rows, which rules out a guess that the file is an edge list. */
  readonly describesTable?: boolean;
  readonly as?: (typeof ROLES)[number];
}

export function fileSettings(description: unknown, origin: Origin): Map<string, FileSettings> {
  const read = new ShapeReader(origin);
  const fields = (value: unknown, path: string, known: readonly string[]): Record<string, unknown> => {
    const object = read.object(value, path);
    const extra = Object.keys(object).find((name) => !known.includes(name));
    if (extra === undefined) return object;
    throw badData(origin, `${path} has ${quote(extra)}, but takes only ${known.map(quote).join(", ")}.`);
  };
  const optionalName = (value: unknown, path: string): string | undefined =>
    value === undefined ? undefined : read.name(value, path);
  const end = (value: unknown, path: string): EndSetting => {
    if (typeof value === "string") return { column: value };
    const { column, collection } = fields(value, path, ["column", "collection"]);
    return { column: read.name(column, `${path}.column`), collection: optionalName(collection, `${path}.collection`) };
  };
  const link = (value: unknown, path: string): Link => {
    const given = fields(value, path, ["column", "name", "to"]);
    const name = (field: string): string => read.name(given[field], `${path}.${field}`);
    return { column: name("column"), name: name("name"), to: name("to") };
  };
  const { files = {} } = read.object(description, "The graph's description");
  return read.map(files, "files", (value, path): FileSettings => {
    const { key, from, to, links, as } = fields(value, path, ["key", "from", "to", "links", "as", ...TABLE_SETTINGS]);
    const role = ROLES.find((each) => each === as);
    if (role !== as) throw badData(origin, `${path}.as must be ${ROLES.map(quote).join(" or ")}, but is ${quote(as)}.`);
    const hasEnds = from !== undefined || to !== undefined;
    if (hasEnds && (role || links))
      throw badData(origin, `${path} has "from" and "to", so it takes no "links" or "as".`);
    return {
      key: optionalName(key, `${path}.key`),
      ends: hasEnds ? [end(from, `${path}.from`), end(to, `${path}.to`)] : undefined,
      links: links === undefined ? undefined : read.list(links, `${path}.links`, link),
      as: role,
      describesTable: Object.keys(read.object(value, path)).length > 0,
    };
  });
}

/** The lines of `graph.json` that would give a file these settings. */
export function settingText(file: Origin, settings: object): string {
  return `"files": ${JSON.stringify({ [basename(file.label)]: settings })}`;
}
