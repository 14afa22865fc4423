import { EngineError, notImplemented } from "../errors.js";
import { isObject, isStringArray, type Value, type ValueObject } from "../values/value.js";
import { type Analyzer, featuresOf, IDENTITY } from "./analyzer.js";
import type { Analyzers } from "./analyzers.js";

export interface IndexedField {
  path: string[];
  analyzer: Analyzer;
  features: string[];
  /** Whether the members of arrays are indexed. */
  expandsArrays: boolean;
}

/** A coverage says which attributes an inverted index or a View's link holds, and how. */
export interface Coverage {
  /** The definition is spelled as a server lists it. */
  description: ValueObject;
  analyzers: ReadonlySet<Analyzer>;
  /** `analyzer` is the one that a query names, if it does. */
  field(path: string[], analyzer?: Analyzer): IndexedField | undefined;
}

const invalid = (what: string): EngineError => new EngineError("badParameter", `invalid definition of ${what}`);

function refuseUnsupported(definition: ValueObject): void {
  for (const option of ["trackListPositions", "nested"]) if (definition[option]) throw notImplemented(option);
}

export function invertedCoverage(definition: ValueObject, known: Analyzers): Coverage {
  refuseUnsupported(definition);
  const { fields: given = [], includeAllFields = false, searchField = false } = definition;
  if (!Array.isArray(given) || (given.length === 0 && !includeAllFields)) throw invalid("the index's fields");
  const analyzer = known.get(definition.analyzer ?? "identity");
  const shared = definition.features === undefined ? undefined : featuresOf(definition.features);
  const root = { path: [], analyzer, features: shared ?? analyzer.features, expandsArrays: searchField === true };

  const fields = given.map((each): IndexedField & { includesAll: boolean; description: ValueObject } => {
    const field = isObject(each) ? each : { name: each };
    if (typeof field.name !== "string" || field.name === "") throw invalid("a field's name");
    if (field.name.includes("[*]")) throw notImplemented("array indexes");
    refuseUnsupported(field);
    const own = field.analyzer === undefined ? undefined : known.get(field.analyzer);
    const features = field.features === undefined ? (own?.features ?? root.features) : featuresOf(field.features);
    return {
      path: field.name.split("."),
      analyzer: own ?? analyzer,
      features,
      expandsArrays: (field.searchField ?? searchField) === true,
      includesAll: (field.includeAllFields ?? includeAllFields) === true,
      description: { ...field, ...(own && { analyzer: own.name, features }) },
    };
  });
  if (new Set(fields.map(({ path }) => path.join("."))).size < fields.length) throw invalid("a repeated field");
  const longestFirst = fields.toSorted((a, b) => b.path.length - a.path.length);

  return {
    description: {
      fields: fields.map(({ description }) => description),
      analyzer: analyzer.name,
      features: root.features,
      includeAllFields,
      searchField,
      trackListPositions: false,
    },
    analyzers: new Set([analyzer, ...fields.map((field) => field.analyzer)]),
    field: (path, wanted) => {
      const nearest = longestFirst.find((field) => field.path.every((name, i) => name === path[i]));
      const isCovered = nearest ? nearest.includesAll || nearest.path.length === path.length : includeAllFields;
      const { analyzer: used, features, expandsArrays } = nearest ?? root;
      return isCovered && (wanted ?? used) === used ? { path, analyzer: used, features, expandsArrays } : undefined;
    },
  };
}

interface LinkLevel {
  analyzers: Analyzer[];
  includesAll: boolean;
  fields: Map<string, LinkLevel>;
}

/** Each level of a link inherits what it does not set. */
export function linkCoverage(link: Value, known: Analyzers): Coverage {
  if (!isObject(link)) throw invalid("a link");
  const used = new Set<Analyzer>();
  const read = (given: Value, parent: Omit<LinkLevel, "fields">): LinkLevel => {
    if (!isObject(given)) throw invalid("a link's field");
    refuseUnsupported(given);
    const { analyzers: names, includeAllFields = parent.includesAll, fields = {} } = given;
    if (!isObject(fields) || (names !== undefined && !isStringArray(names))) throw invalid("a link's field");
    const analyzers = names?.map((name) => known.get(name)) ?? parent.analyzers;
    for (const analyzer of analyzers) used.add(analyzer);
    const level = { analyzers, includesAll: includeAllFields === true };
    return { ...level, fields: new Map(Object.entries(fields).map(([name, each]) => [name, read(each, level)])) };
  };
  const root = read(link, { analyzers: [IDENTITY], includesAll: false });
  const defaults = { analyzers: ["identity"], fields: {}, includeAllFields: false, storeValues: "none" };
  return {
    description: { ...defaults, trackListPositions: false, ...link },
    analyzers: used,
    field: (path, analyzer = IDENTITY) => {
      let level = root;
      for (const name of path) {
        const next = level.fields.get(name);
        if (!next && !level.includesAll) return undefined;
        level = next ?? { ...level, fields: new Map() };
      }
      const { features } = analyzer;
      return level.analyzers.includes(analyzer) ? { path, analyzer, features, expandsArrays: true } : undefined;
    },
  };
}
