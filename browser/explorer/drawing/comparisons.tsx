import type { ReactElement } from "react";
import { Choice } from "../controls.js";
import { asText } from "../pattern/conditions.js";
import { appended, withFields } from "../pattern/edits.js";
import {
  blocksOf,
  edgesOf,
  encloses,
  hopsOf,
  isObject,
  type Json,
  listIn,
  nodesOf,
  type Placed,
  type PlacedBlock,
} from "../pattern/model.js";
import { type Comparison, comparisonsOf, countOf, names, SIDES, withoutEntry } from "../pattern/references.js";
import { type Attribute, attributesOf } from "../server/graph-map.js";
import type { Editing } from "./editing.js";
import { Remarks, remarksAt } from "./fields.js";

const COMPARATORS = [
  ["EQUALS", "is"],
  ["EQUALS_NOT", "is not"],
  ["SMALLER_THAN", "<"],
  ["SMALLER_OR_EQUAL", "≤"],
  ["LARGER_THAN", ">"],
  ["LARGER_OR_EQUAL", "≥"],
] as const;

/** What one side of a comparison can be about. A count and a number of hops have no attributes. */
interface Subject {
  readonly reference: Json;
  readonly attributes: readonly Attribute[];
}

function wordsFor({ node, edge, count, along, score }: Json): string {
  const name = node != null ? asText(node) : edge != null ? `edge ${asText(edge)}` : `# ${asText(count)}`;
  return score ? `score of ${name}` : along ? `${asText(along).toLowerCase()} of ${name}` : name;
}

function subjectsFrom({ pattern, map }: Editing, block: PlacedBlock): Subject[] {
  const elements = [...nodesOf(pattern), ...edgesOf(pattern)].filter(
    (each) => each.value.id != null && encloses(each.block, block),
  );
  const counts = blocksOf(pattern)
    .filter((each) => encloses(each, block))
    .flatMap(({ value }) => listIn(value.counts) as Json[])
    .filter(({ part }) => !blocksOf(part as Json).some(({ value }) => value === block.value));
  return [
    ...elements.map((each): Subject => {
      if (hopsOf(each.value).max > 1) return { reference: { edge: each.id, along: "HOPS" }, attributes: [] };
      const reference = { [each.kind === "nodes" ? "node" : "edge"]: each.id };
      return { reference, attributes: [{ path: "_id", type: "TEXT" }, ...attributesOf(map, each)] };
    }),
    ...counts.map(({ id }) => ({ reference: { count: id }, attributes: [] })),
  ];
}

/** Dates are compared as instants, since as text those of different zones would be in the wrong order. */
function referenceTo({ reference, attributes }: Subject, path?: unknown): Json {
  const attribute = attributes.find((each) => each.path === path) ?? attributes[0];
  if (!attribute) return reference;
  return {
    ...reference,
    attribute: attribute.path,
    ...(attribute.type?.startsWith("DATE") && { attributeType: "DATETIME" }),
  };
}

/** The comparisons that name a node or an edge, or the count of its part. */
export function Comparisons(props: Editing & { element: Placed }): ReactElement | null {
  const { pattern, remarks, edit, element } = props;
  const { block } = element;
  const isOwn = (reference: unknown): boolean =>
    names(reference, element.kind === "nodes" ? "node" : "edge", element.id);
  const isOwnCount = (reference: unknown): boolean =>
    block.role === "counts" && names(reference, "count", countOf(block).id);
  const shown = comparisonsOf(pattern).filter(({ value }) =>
    SIDES.some((side) => isOwn(value[side]) || isOwnCount(value[side])),
  );
  const subjects = subjectsFrom(props, block);
  const own = subjects.find(({ reference }) => isOwn(reference));
  if (!own && shown.length === 0) return null;

  function add(left: Subject): void {
    const others = subjects.filter((each) => each !== left);
    const isAlike = ({ attributes }: Subject): boolean =>
      JSON.stringify(attributes) === JSON.stringify(left.attributes);
    const right = others.find(isAlike) ?? others[0] ?? left;
    const comparison = { left: referenceTo(left), comparator: "EQUALS_NOT", right: referenceTo(right) };
    edit(appended(pattern, [...block.path, "comparisons"], comparison));
  }

  function fields({ path, block: home, value }: Comparison, side: (typeof SIDES)[number]): ReactElement {
    const all = subjectsFrom(props, home);
    const reference = isObject(value[side]) ? value[side] : {};
    const named = (words: string): Subject | undefined => all.find((each) => wordsFor(each.reference) === words);
    const subject = named(wordsFor(reference));
    const set = (chosen: Subject | undefined, attribute: unknown): void =>
      chosen && edit(withFields(pattern, path, { [side]: referenceTo(chosen, attribute) }));
    const label = side === "left" ? "Left" : "Right";
    return (
      <>
        <Choice
          label={`${label} side`}
          value={wordsFor(reference)}
          options={all.map((each) => wordsFor(each.reference)).map((words) => [words, words])}
          onChange={(words) => set(named(words), reference.attribute)}
        />
        {subject?.attributes.length ? (
          <Choice
            label={`${label} attribute`}
            value={asText(reference.attribute) || "_id"}
            options={subject.attributes.map((each) => [each.path, each.path])}
            onChange={(attribute) => set(subject, attribute)}
          />
        ) : (
          <span>{asText(reference.attribute)}</span>
        )}
      </>
    );
  }

  return (
    <div role="group" aria-label="Comparisons">
      <h3>Comparisons</h3>
      {shown.map((comparison, i) => (
        <div key={i} className="comparison">
          {fields(comparison, "left")}
          <Choice
            label="Comparator"
            value={asText(comparison.value.comparator)}
            options={COMPARATORS}
            onChange={(comparator) => edit(withFields(pattern, comparison.path, { comparator }))}
          />
          <button
            className="quiet"
            aria-label="Remove the comparison"
            onClick={() => edit(withoutEntry(pattern, comparison.path))}
          >
            ✕
          </button>
          {fields(comparison, "right")}
          <Remarks remarks={remarksAt(remarks, comparison.path)} />
        </div>
      ))}
      {own && <button onClick={() => add(own)}>Add a comparison</button>}
    </div>
  );
}
