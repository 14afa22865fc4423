// What `doctor` says of Views, and of geo and vector indexes.
import type { Catalog, Collection } from "../catalog/catalog.js";
import {
  geoIndexSettings,
  hasGeoIndex,
  indexCommand,
  vectorIndexSettings,
  viewCommands,
} from "../catalog/search-indexes.js";
import { leavesOf } from "../catalog/shape.js";
import { printAttributePath } from "../json/attribute-path.js";

interface Lack {
  readonly message: string;
  readonly remedy: string;
}

/** A shorter list of numbers is likelier a point or a range than an embedding. */
const SHORTEST_EMBEDDING = 16;

/** The attributes whose words `search` can find, each as `collection.attribute`. */
export function searchableAttributes({ collections }: Catalog): string[] {
  const names = collections.flatMap(({ name, searchIndexes }) =>
    (searchIndexes?.fields ?? [])
      .filter(({ source, analyzer }) => source.kind !== "inverted" && analyzer.purpose === "words")
      .map(({ path, includesAllBelow }) => [name, ...path, ...(includesAllBelow ? ["*"] : [])].join(".")),
  );
  return [...new Set(names)];
}

/** The commands that would make the first text attribute searchable, as an example. */
export function exampleViewCommands(catalog: Catalog): string | undefined {
  for (const { name, attributes } of catalog.named(catalog.names("vertex"))) {
    const text = leavesOf(attributes).find(({ shape }) => shape.kind === "string");
    if (text) return viewCommands(name, [text.path]);
  }
  return undefined;
}

/** The sampled attributes that look like places or embeddings, and have no index for that. */
export function missingSearchIndexes(catalog: Catalog): Lack[] {
  return catalog.named(catalog.names("vertex")).flatMap((each) => [...placeLacks(each), ...vectorLacks(each)]);
}

function placeLacks({ name, attributes, searchIndexes }: Collection): Lack[] {
  const leaves = leavesOf(attributes);
  const named = (pattern: RegExp): (typeof leaves)[number] | undefined =>
    leaves.find(({ path }) => pattern.test(path.at(-1) ?? ""));
  const [latitude, longitude] = [named(/^lat(itude)?$/i), named(/^(lon|lng|long|longitude)$/i)];
  const shapes = leaves.filter(({ path }) => path.length > 1 && path.at(-1) === "coordinates");
  return [
    ...(latitude && longitude ? [[latitude.path, longitude.path]] : []),
    ...shapes.map(({ path }) => [path.slice(0, -1)]),
  ]
    .filter((paths) => !hasGeoIndex(paths, searchIndexes))
    .map((paths) => paths.map((path) => path.join(".")))
    .map((fields) => ({
      message: `${name} has no geo index on ${fields.join(" and ")}, so near reads all of it.`,
      remedy: indexCommand(name, geoIndexSettings(fields), fields),
    }));
}

function vectorLacks(collection: Collection): Lack[] {
  const { name, attributes, searchIndexes, sampleFacts } = collection;
  return leavesOf(attributes).flatMap(({ path }) => {
    const [length = 0, other] = sampleFacts?.get(printAttributePath(path))?.vectorLengths ?? [];
    const field = path.join(".");
    if (
      length < SHORTEST_EMBEDDING ||
      other !== undefined ||
      searchIndexes?.vector.some((index) => index.field === field)
    )
      return [];
    return {
      message: `${name} has no vector index on ${field}, so similar reads all of it and cannot be approximate.`,
      remedy: indexCommand(name, vectorIndexSettings("COSINE", length, collection), [field]),
    };
  });
}
