import { EngineError } from "../errors.js";
import type { GeoNode } from "../plan/plan.js";
import type { Document } from "../storage/document.js";
import { placeOf, type Span } from "../storage/sorted-index.js";
import type { View } from "../storage/view.js";
import { distance, geoJsonPoint, METRES_PER_DEGREE, type Point } from "../values/geo.js";
import { compile, type Evaluate } from "./expressions.js";
import type { Run } from "./run.js";
import { DONE, LoopStage, type Outcome, ROW, type Stage } from "./stage.js";

const FIRST_RING_METRES = 1000;
const RING_GROWTH = 4;
const FARTHEST = 181 * METRES_PER_DEGREE;
/** Rounding must not keep a place on a ring's rim out of its band of latitudes. */
const SLACK_DEGREES = 1e-6;

/** FOR by a geo index, which is sorted by latitude. Nearest first, it reads ever wider rings around the centre. */
export class GeoScanStage extends LoopStage {
  private readonly view: View;
  private readonly centreOf: Evaluate;
  private readonly radiusOf?: Evaluate;
  private centre: Point = { latitude: 0, longitude: 0 };
  private radius = 0;
  private reached = 0;
  /** The farthest comes first. */
  private ring: Document[] = [];

  constructor(
    input: Stage,
    run: Run,
    private readonly node: GeoNode,
  ) {
    super(input, run);
    this.view = run.view(node.collection.name);
    this.centreOf = compile(node.centre, run);
    this.radiusOf = node.radius && compile(node.radius, run);
  }

  protected open(): void {
    const centre = geoJsonPoint(this.centreOf());
    const radius = this.radiusOf ? this.radiusOf() : FARTHEST;
    if (!centre || typeof radius !== "number") {
      throw new EngineError("badParameter", "invalid geo coordinate value or distance");
    }
    this.centre = centre;
    this.radius = Math.min(radius, FARTHEST);
    this.reached = -1;
    this.ring = [];
  }

  protected advance(): Outcome {
    while (this.ring.length === 0) {
      if (this.reached >= this.radius) return DONE;
      const wider = this.node.isSorted ? Math.max(FIRST_RING_METRES, this.reached * RING_GROWTH) : Infinity;
      this.readRing(Math.min(wider, this.radius));
    }
    this.run.scannedIndex++;
    this.run.registers[this.node.variable.slot] = this.ring.pop() as Document;
    return ROW;
  }

  private readRing(outer: number): void {
    const { centre, view, run, node } = this;
    const degrees = outer / METRES_PER_DEGREE + SLACK_DEGREES;
    const [south, north] = [-degrees, degrees].map((offset) => ({ value: centre.latitude + offset, inclusive: true }));
    const spans: Span[] = [];
    view.addRange(spans, node.index, [], south, north);
    const found: { document: Document; metres: number }[] = [];
    for (const document of spans.flatMap(({ documents, from, to }) => documents.slice(from, to))) {
      run.spend(1);
      const metres = distance(centre, placeOf(document, node.index) as Point);
      if (metres > this.reached && metres <= outer && view.shows(document)) found.push({ document, metres });
    }
    run.shuffler?.shuffle(found);
    if (node.isSorted) found.sort((a, b) => b.metres - a.metres);
    this.ring = found.map(({ document }) => document);
    this.reached = outer;
  }
}
