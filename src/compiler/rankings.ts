// Scores by words, distance and similarity. A search's hits are a list of `[id, score]` that is worked out once.
import {
  Aql,
  aql,
  attributeName,
  collection,
  constant,
  filtered,
  lines,
  newVariable,
  option,
  subquery,
  value,
} from "../aql/aql.js";
import { isGeoIndexed, type SearchSource } from "../planner/search-sources.js";
import type { PatternNode } from "../query/bindings.js";
import {
  type DistanceRanking,
  isHigherBetter,
  type Ranking,
  SCORE_KEY,
  type SimilarityRanking,
  type WordSource,
} from "../query/ranking.js";
import { united } from "./aql-forms.js";
import { attributeOf } from "./attributes.js";
import { passes, testsOf } from "./conditions.js";
import { withValue } from "./dates.js";
import { Scope } from "./scope.js";
import { sortedBy } from "./sort.js";
import { lowerCaseLoop, wordLoop } from "./views.js";

/** The distance as a geo index knows it. It warns of what is no place, so elsewhere it stands behind a test. */
function bareDistance(document: Aql, { latitude, longitude, attributes }: DistanceRanking): Aql {
  const [first, second] = attributes.map((each) => attributeOf(document, each)) as [Aql, Aql?];
  return second
    ? aql`DISTANCE(${first}, ${second}, ${value(latitude)}, ${value(longitude)})`
    : aql`GEO_DISTANCE(${value([longitude, latitude])}, ${first})`;
}

function isPlace(document: Aql, { attributes }: DistanceRanking): Aql {
  const [first, second] = attributes.map((each) => attributeOf(document, each)) as [Aql, Aql?];
  // Only numbers lie between two numbers.
  const isPoint = (latitude: Aql, longitude: Aql): Aql =>
    aql`${latitude} >= -90 && ${latitude} <= 90 && ${longitude} >= -180 && ${longitude} <= 180`;
  if (second) return isPoint(first, second);
  const ofObject = aql`${first}.type == "Point" ? ${isPoint(aql`${first}.coordinates[1]`, aql`${first}.coordinates[0]`)} : IS_STRING(${first}.type) && IS_ARRAY(${first}.coordinates)`;
  return aql`(IS_ARRAY(${first}) ? ${isPoint(aql`${first}[1]`, aql`${first}[0]`)} : (${ofObject}))`;
}

/** The score that a document has by itself, or null. */
function ownScore(document: Aql, ranking: DistanceRanking | SimilarityRanking): Aql {
  if (ranking.kind === "distance") {
    const { within } = ranking;
    const distance = aql`(${isPlace(document, ranking)} ? ${bareDistance(document, ranking)} : null)`;
    return within === undefined
      ? distance
      : withValue(distance, (metres) => aql`${metres} <= ${value(within)} ? ${metres} : null`);
  }
  const [stored, vector] = [attributeOf(document, ranking.attributes[0]), value(ranking.vector)];
  const isVector = aql`IS_ARRAY(${stored}) && LENGTH(${stored}) == LENGTH(${vector}) && LENGTH(${stored}[* FILTER !IS_NUMBER(CURRENT)]) == 0`;
  if (ranking.metric === "L2") return aql`(${isVector} ? L2_DISTANCE(${stored}, ${vector}) : null)`;
  return aql`(${isVector} && ${stored} ANY != 0 ? COSINE_SIMILARITY(${stored}, ${vector}) : null)`;
}

/** The statements that bind `document` and `score` to the candidates in one collection. */
function candidates(
  node: PatternNode,
  ranking: Ranking,
  name: string,
  [document, score]: readonly [Aql, Aql],
  scope: Scope,
): Aql {
  const tests = testsOf(node.filter, document);
  const all = aql`FOR ${document} IN ${collection(name)}`;
  if (ranking.kind === "words") {
    const source = ranking.sources.find((each) => each.collection === name) as WordSource;
    return lines(filtered(wordLoop(document, ranking, source), tests), aql`LET ${score} = BM25(${document})`);
  }
  const top = option(ranking.top);
  if (ranking.kind === "similarity" && ranking.approximate) {
    const [measure, order] =
      ranking.metric === "L2" ? [aql`APPROX_NEAR_L2`, score] : [aql`APPROX_NEAR_COSINE`, aql`${score} DESC`];
    return lines(
      // The index takes one FILTER at most.
      filtered(all, [tests.length > 0 && passes(node.filter, document)]),
      aql`LET ${score} = ${measure}(${attributeOf(document, ranking.attributes[0])}, ${value(ranking.vector)})`,
      aql`SORT ${order} LIMIT ${top}`,
    );
  }
  const scored = lines(aql`LET ${score} = ${ownScore(document, ranking)}`, aql`FILTER ${score} != null`);
  if (ranking.kind !== "distance" || !isGeoIndexed(ranking, scope.collection(name)))
    return lines(filtered(all, tests), scored);
  // The index gives ties in any order, so it first finds how far the last hit is, and then all that are no farther.
  const [distance, reach] = [bareDistance(document, ranking), newVariable("partial")];
  const nearest = filtered(all, [
    ranking.within !== undefined && aql`${distance} <= ${value(ranking.within)}`,
    isPlace(document, ranking),
    ...tests,
  ]);
  return lines(
    aql`LET ${reach} = NOT_NULL(MAX${subquery(nearest, aql`SORT ${distance} LIMIT ${top}`, aql`RETURN ${distance}`)}, 0) + ${option(MARGIN)}`,
    filtered(all, [aql`${distance} <= ${reach}`, ...tests]),
    scored,
  );
}

/** The index and the function may round a distance differently by up to this many metres. */
const MARGIN = 0.01;

/** The hits of a node's ranking among the vertices that pass its filter. With `top`, ties fall by id. */
function hitsOf(node: PatternNode, scope: Scope): Aql {
  return scope.once(node, "hits", () => {
    const ranking = node.ranking as Ranking;
    const best = (loop: Aql, id: Aql, score: Aql): Aql =>
      lines(
        loop,
        ranking.top !== undefined &&
          sortedBy([
            { value: score, descending: isHigherBetter(ranking) },
            { value: id, descending: false },
          ]),
        ranking.top !== undefined && aql`LIMIT ${option(ranking.top)}`,
        aql`RETURN [${id}, ${score}]`,
      );
    const branches = node.collections.map((name) => {
      const [document, score] = [newVariable("v"), newVariable("measure")];
      return best(candidates(node, ranking, name, [document, score], scope), aql`${document}._id`, score);
    });
    const hit = newVariable("found");
    const needsMerging = branches.length > 1 && ranking.top !== undefined;
    return constant(
      needsMerging
        ? subquery(best(aql`FOR ${hit} IN ${united(branches)}`, aql`${hit}[0]`, aql`${hit}[1]`))
        : united(branches),
    );
  });
}

/** Binds a node to the vertices of one collection that its search source finds. Its own tests must follow. */
export function searchLoop(node: PatternNode, name: string, source: SearchSource, scope: Scope): Aql {
  const vertex = scope.variable(node);
  const [hit, stored] = [newVariable("found"), newVariable("v")];
  // A search index lags behind writes, so the tests and the rules must see the collection's own document.
  const current = (document: Aql, id: Aql): Aql =>
    filtered(aql`FOR ${document} IN ${collection(name)}`, [aql`${document}._id == ${id}`]);
  if (source.kind === "lowerCase") return lines(lowerCaseLoop(hit, name, source), current(vertex, aql`${hit}._id`));
  if (source.kind === "geoIndex") {
    const ranking = node.ranking as DistanceRanking;
    return filtered(aql`FOR ${vertex} IN ${collection(name)}`, [
      aql`${bareDistance(vertex, ranking)} <= ${value((ranking.within ?? 0) + MARGIN)}`,
    ]);
  }
  scope.noteCarriesScore(node);
  return lines(
    aql`FOR ${hit} IN ${hitsOf(node, scope)}`,
    current(stored, aql`${hit}[0]`),
    aql`LET ${vertex} = MERGE(${stored}, { [${attributeName(SCORE_KEY)}]: ${hit}[1] })`,
  );
}

/** A node that an edge has reached is looked up among the hits. The server copies that table into each row until then. */
export function scoreOf(node: PatternNode, scope: Scope): Aql {
  const vertex = scope.variable(node);
  const ranking = node.ranking as Ranking;
  if (ranking.kind !== "words" && ranking.top === undefined) return ownScore(vertex, ranking);
  if (scope.carriesScore(node)) return attributeOf(vertex, { path: [SCORE_KEY] });
  const table = scope.once(node, "table", () => {
    const hits = hitsOf(node, scope);
    return constant(aql`ZIP(${hits}[* RETURN CURRENT[0]], ${hits}[* RETURN CURRENT[1]])`);
  });
  return aql`${table}[NOT_NULL(${vertex}._id, "")]`;
}
