import { idOf } from "../functions/objects.js";
import type { TraversalNode } from "../plan/plan.js";
import type { Document, Edge } from "../storage/document.js";
import type { EdgeEnd } from "../storage/table.js";
import type { View } from "../storage/view.js";
import type { Value } from "../values/value.js";
import { compile, type Evaluate } from "./expressions.js";
import { Account, type Run } from "./run.js";
import { RangeReader, type Shuffler } from "./shuffle.js";
import { DONE, LoopStage, PAUSED, ROW, type Outcome, type Stage } from "./stage.js";
import { Vertices } from "./vertices.js";

/** The end of a walk, linked to the walk before it. */
interface Step {
  id: string;
  edge: Edge | null;
  previous: Step | undefined;
  depth: number;
  /** Undefined until something needs it. */
  vertex: Document | null | undefined;
}

interface Source {
  view: View;
  near: EdgeEnd;
  outbound: boolean;
}

const STEP_BYTES = 64;

/** Reads the edges at the end of one walk. */
class EdgeCursor {
  step!: Step;
  outbound = true;
  private readonly reader: RangeReader<Edge>;
  private firstSource = 0;
  private sourcesRead = 0;

  constructor(
    private readonly sources: Source[],
    private readonly shuffler: Shuffler | undefined,
  ) {
    this.reader = new RangeReader(shuffler);
  }

  open(step: Step): void {
    this.step = step;
    this.reader.remaining = this.sourcesRead = 0;
    this.firstSource = this.shuffler?.below(this.sources.length || 1) ?? 0;
  }

  take(): Edge | undefined {
    const { reader, sources } = this;
    while (reader.remaining === 0) {
      if (this.sourcesRead === sources.length) return undefined;
      const source = sources[(this.firstSource + this.sourcesRead++) % sources.length] as Source;
      const edges = source.view.edges(source.near, this.step.id);
      if (edges) reader.open(edges, 0, edges.length);
      this.outbound = source.outbound;
    }
    return reader.take();
  }
}

export class TraversalStage extends LoopStage {
  private readonly start: Evaluate;
  private readonly prune?: Evaluate;
  private readonly sources: Source[];
  private readonly vertices: Vertices;
  private readonly account: Account;
  private origin?: Step;
  /** Depth first, one open cursor per depth; breadth first, just one. They are reused from walk to walk. */
  private readonly cursors: EdgeCursor[] = [];
  private openCursors = 0;
  /** Breadth first: the walks of this depth still to extend, last first, and those of the next depth. */
  private level: Step[] = [];
  private nextLevel: Step[] = [];
  private visited?: Set<string>;

  constructor(
    input: Stage,
    run: Run,
    private readonly node: TraversalNode,
    declared: Set<string>,
  ) {
    super(input, run);
    this.start = compile(node.start, run);
    this.prune = node.prune && compile(node.prune, run);
    this.vertices = new Vertices(run, declared, node.vertexCollections);
    this.account = new Account(run);
    this.sources = node.sources.map(({ collection, near }) => ({
      view: run.view(collection.name),
      near,
      outbound: near === "_from",
    }));
  }

  protected open(): void {
    this.account.clear();
    this.openCursors = 0;
    if (this.node.breadthFirst) this.level.length = this.nextLevel.length = 0;
    const id = idOf(this.start());
    this.origin = undefined;
    if (id === undefined) {
      this.run.warn("badParameter", "Invalid input for traversal: Only id strings or objects with _id are allowed");
      return;
    }
    this.vertices.checkDeclared(id);
    // As on the server, nothing checks that the start exists.
    this.origin = { id, edge: null, previous: undefined, depth: 0, vertex: undefined };
    if (this.node.uniqueVertices === "global") this.visited = new Set([id]);
  }

  protected advance(): Outcome {
    const { origin, run } = this;
    this.origin = undefined;
    if (origin && this.arrive(origin)) return ROW;
    while (this.openCursors > 0 || this.dequeue()) {
      const cursor = this.cursors[this.openCursors - 1] as EdgeCursor;
      const edge = cursor.take();
      if (edge) {
        run.scannedIndex++;
        const id = cursor.outbound ? edge._to : edge._from;
        const previous = cursor.step;
        const isTaken = this.mayTake(previous, edge, id);
        if (isTaken && this.arrive({ id, edge, previous, depth: previous.depth + 1, vertex: undefined })) return ROW;
      } else this.openCursors--;
      if (run.shouldPause()) return PAUSED;
    }
    return DONE;
  }

  private mayTake(previous: Step, edge: Edge, id: string): boolean {
    const { uniqueEdges, uniqueVertices } = this.node;
    if (this.visited) {
      if (this.visited.has(id) || !this.vertices.admits(id)) return false;
      // It counts as visited even if PRUNE or a filter then rejects this walk.
      this.visited.add(id);
      this.account.add(STEP_BYTES);
      return true;
    }
    this.run.spend(previous.depth >>> 3);
    for (let step: Step | undefined = previous; step; step = step.previous) {
      if (uniqueVertices === "path" ? step.id === id : uniqueEdges === "path" && step.edge === edge) return false;
    }
    return this.vertices.admits(id);
  }

  /** Arranges for the walk to go on unless it is pruned, and tells whether it makes a row. */
  private arrive(step: Step): boolean {
    const isRow = step.depth >= this.node.min;
    if (isRow || this.prune) this.publish(step);
    if (!this.prune?.() && step.depth < this.node.max) {
      if (this.node.breadthFirst) {
        this.account.add(STEP_BYTES);
        this.nextLevel.push(step);
      } else this.openCursor(step);
    }
    return isRow;
  }

  private openCursor(step: Step): void {
    this.run.fit(step.depth * STEP_BYTES * 4);
    (this.cursors[this.openCursors++] ??= new EdgeCursor(this.sources, this.run.shuffler)).open(step);
  }

  private dequeue(): boolean {
    if (this.level.length === 0) {
      if (this.nextLevel.length === 0) return false;
      [this.level, this.nextLevel] = [
        this.run.shuffler?.shuffle(this.nextLevel) ?? this.nextLevel.reverse(),
        this.level,
      ];
    }
    this.openCursor(this.level.pop() as Step);
    return true;
  }

  private publish(step: Step): void {
    const { vertex, edge, path } = this.node;
    const { registers } = this.run;
    if (vertex) registers[vertex.slot] = this.vertexOf(step);
    if (edge) registers[edge.slot] = step.edge;
    if (path) registers[path.slot] = this.pathTo(step);
  }

  private vertexOf(step: Step): Document | null {
    if (step.vertex === undefined) step.vertex = this.vertices.fetch(step.id);
    return step.vertex;
  }

  private pathTo(end: Step): Value {
    const { pathHasVertices } = this.node;
    const edges = new Array<Value>(end.depth);
    const vertices = new Array<Value>(pathHasVertices ? end.depth + 1 : 0);
    const weights = new Array<Value>(vertices.length);
    for (let step: Step | undefined = end; step; step = step.previous) {
      if (step.edge) edges[step.depth - 1] = step.edge;
      if (!pathHasVertices) continue;
      vertices[step.depth] = this.vertexOf(step);
      weights[step.depth] = step.depth;
    }
    return { vertices, edges, weights };
  }
}
