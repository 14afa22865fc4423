import { EngineError } from "../errors.js";
import { isVector } from "../functions/distances.js";
import type { BoundExpression, Lookup, ScanNode } from "../plan/plan.js";
import type { Document } from "../storage/document.js";
import {
  type Bound,
  type IndexDefinition,
  indexKey,
  pathsOf,
  SortedIndex,
  type Span,
} from "../storage/sorted-index.js";
import { type View, whole } from "../storage/view.js";
import { distinct } from "../values/value-map.js";
import { attributeOf, type Value } from "../values/value.js";
import { compile, compileList } from "./expressions.js";
import type { Run } from "./run.js";
import { RangeReader } from "./shuffle.js";
import { DONE, LoopStage, type Outcome, ROW, type Stage } from "./stage.js";

/** Adds the spans that a lookup finds for the row in the registers. */
type Probe = (spans: Span[]) => void;

/** Equality on the primary or the edge index. */
function hashProbe({ field, keys: [key] }: Lookup, name: string, view: View, run: Run): Probe {
  const { expression, many } = key as Lookup["keys"][number];
  const evaluate = compile(expression, run);
  const end = field === "_from" || field === "_to" ? field : undefined;
  const find = (value: Value, spans: Span[]): void => {
    if (typeof value !== "string") return;
    const document = end ? undefined : view.get(field === "_key" ? `${name}/${value}` : value);
    const documents = document ? [document] : end && view.edges(end, value);
    if (documents) spans.push(whole(documents));
  };
  return (spans) => {
    const value = evaluate();
    if (!many) find(value, spans);
    else if (Array.isArray(value)) for (const each of new Set(value)) find(each, spans);
  };
}

function sortedProbe({ index, field, keys, lower, upper }: Lookup, view: View, run: Run): Probe {
  const definition = field === "_id" && index.type === "primary" ? ID_ORDER : index;
  const prefixValues = compileList(
    keys.map((key) => key.expression),
    run,
  );
  const manyAt = keys.findIndex((key) => key.many);
  const [lowerBound, upperBound] = [lower, upper].map((bound) => bound && compileBound(bound, run));
  return (spans) => {
    const prefix = prefixValues();
    const choices = prefix[manyAt];
    const prefixes =
      manyAt < 0 ? [prefix] : distinct(Array.isArray(choices) ? choices : []).map((each) => prefix.with(manyAt, each));
    for (const each of prefixes) view.addRange(spans, definition, each, lowerBound?.(), upperBound?.());
  };
}

const ID_ORDER: Lookup["index"] = {
  id: "0",
  name: "primary",
  type: "primary",
  fields: ["_id"],
  unique: true,
  sparse: false,
};

function compileBound({ expression, inclusive }: BoundExpression, run: Run): () => Bound {
  const value = compile(expression, run);
  return () => ({ value: value(), inclusive });
}

interface Vectors {
  checkSought(): void;
  isIndexed(document: Document): boolean;
}

function vectorsOf({ index, vector }: NonNullable<ScanNode["nearest"]>, run: Run): Vectors {
  const dimension = attributeOf(index.details?.params ?? null, "dimension") as number;
  const sought = compile(vector, run);
  const paths = pathsOf(index);
  return {
    checkSought: () => {
      if (!isVector(sought(), dimension))
        throw new EngineError("badParameter", `a vector must be of dimension ${dimension}`);
    },
    isIndexed: (document) => isVector(indexKey(document, paths, false)?.[0], dimension),
  };
}

/** FOR over a collection: all of it, or what its indexes find. */
export class ScanStage extends LoopStage {
  private readonly slot: number;
  private readonly view: View;
  private readonly probes: Probe[];
  private readonly reader: RangeReader<Document>;
  private readonly spans: Span[] = [];
  private spanIndex = 0;
  /** Present where lookups can overlap, as the branches of an OR do. */
  private seen?: Set<Document>;
  private readonly mayOverlap: boolean;
  /** Whether the spans may hold versions that belong to others. */
  private mustSift = false;
  private readonly order?: { index: IndexDefinition; backwards: boolean };
  private readonly vectors?: Vectors;

  constructor(input: Stage, run: Run, { variable, collection, lookups, order, nearest }: ScanNode) {
    super(input, run);
    this.vectors = nearest && vectorsOf(nearest, run);
    this.order = order && lookups[0] && { index: lookups[0].index, backwards: order === "descending" };
    this.slot = variable.slot;
    this.view = run.view(collection.name);
    this.reader = new RangeReader(run.shuffler);
    this.mayOverlap = lookups.length > 1 || lookups[0]?.index.type === "persistent";
    this.probes = lookups.map((lookup) =>
      lookup.index.type !== "persistent" && lookup.keys.length > 0
        ? hashProbe(lookup, collection.name, this.view, run)
        : sortedProbe(lookup, this.view, run),
    );
  }

  protected open(): void {
    const { run, spans, probes, view } = this;
    spans.length = this.spanIndex = this.reader.remaining = 0;
    this.mustSift = view.differs;
    this.vectors?.checkSought();
    if (probes.length === 0) view.addAll(spans);
    // The filters stay in the plan, and raise any warning themselves.
    run.muted = true;
    for (const probe of probes) probe(spans);
    run.muted = false;
    run.spend(spans.length);
    if (this.order && spans.length > 1) {
      const documents = spans.flatMap((span) => span.documents.slice(span.from, span.to));
      run.spend(documents.length);
      spans.splice(0, spans.length, new SortedIndex(this.order.index, [...new Set(documents)]).range([]));
    }
    run.shuffler?.shuffle(spans);
    this.seen = this.mayOverlap && spans.length > 1 ? new Set() : undefined;
  }

  protected advance(): Outcome {
    const { run, reader, seen } = this;
    for (;;) {
      while (reader.remaining === 0) {
        if (this.spanIndex === this.spans.length) return DONE;
        const { documents, from, to } = this.spans[this.spanIndex++] as Span;
        if (this.order) reader.openInOrder(documents, from, to, this.order.backwards);
        else reader.open(documents, from, to);
      }
      const document = reader.take();
      if (this.mustSift && !this.view.shows(document)) continue;
      if (this.vectors?.isIndexed(document) === false) continue;
      if (this.probes.length === 0) run.scannedFull++;
      else run.scannedIndex++;
      if (seen?.has(document)) continue;
      seen?.add(document);
      run.registers[this.slot] = document;
      return ROW;
    }
  }
}
