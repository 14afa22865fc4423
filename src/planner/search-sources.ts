// Where a node's scan finds its vertices, if that is a View or a special index and not the collection.
import { Catalog, type Collection } from "../catalog/catalog.js";
import { fieldsCovering, hasGeoIndex, type SearchField } from "../catalog/search-indexes.js";
import type { Element } from "../query/bindings.js";
import { type Condition, conjunctsOf } from "../query/filter.js";
import { hasHits, type Ranking } from "../query/ranking.js";

/** A test that ignores case, with the search index that holds its attribute in lower case. */
export interface CaseBlindSource {
  readonly kind: "lowerCase";
  readonly field: SearchField;
  readonly condition: Condition;
  readonly values: readonly unknown[];
}

export type SearchSource = { readonly kind: "hits" | "geoIndex" } | CaseBlindSource;

const WORD_SELECTIVITY = 0.001;
const AREA_SELECTIVITY = 0.01;

export function isGeoIndexed(ranking: Ranking | undefined, { searchIndexes }: Collection): boolean {
  if (ranking?.kind !== "distance" || ranking.attributes.some(({ redactions }) => redactions)) return false;
  return hasGeoIndex(
    ranking.attributes.map(({ path }) => path),
    searchIndexes,
  );
}

export function searchSourceOf(element: Element, collection: Collection): SearchSource | undefined {
  if (element.kind === "edge") return undefined;
  const { ranking, filter, usesSearchIndexes } = element;
  if (hasHits(ranking)) return { kind: "hits" };
  if (ranking?.kind === "distance" && ranking.within !== undefined && isGeoIndexed(ranking, collection))
    return { kind: "geoIndex" };
  if (!usesSearchIndexes) return undefined;
  for (const condition of conjunctsOf(filter)) {
    if ((condition.kind !== "equals" && condition.kind !== "oneOf") || !condition.ignoreCase || condition.redactions)
      continue;
    const values = condition.kind === "equals" ? [condition.value] : condition.values;
    const [field] = fieldsCovering(condition.path, "lowerCase", collection.searchIndexes);
    // An analyzer keeps the two lower-case forms of sigma apart, which the test does not.
    if (field && !values.some((value) => /[Σσς]/.test(String(value))))
      return { kind: "lowerCase", field, condition, values };
  }
  return undefined;
}

export function searchSourcesOf(element: Element, catalog: Catalog): Map<string, SearchSource> {
  return new Map(
    catalog.named(element.collections).flatMap((collection) => {
      const source = searchSourceOf(element, collection);
      return source ? [[collection.name, source]] : [];
    }),
  );
}

/** About which share of the vertices have a score, before `top`. */
export function rankingSelectivity(element: Element): number {
  const ranking = element.kind === "node" ? element.ranking : undefined;
  return ranking?.kind === "words"
    ? WORD_SELECTIVITY
    : ranking?.kind === "distance" && ranking.within !== undefined
      ? AREA_SELECTIVITY
      : 1;
}
