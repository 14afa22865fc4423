import { EngineError, notImplemented } from "../errors.js";
import type { FieldTest, SearchCondition, SearchNode } from "../plan/plan.js";
import type { InvertedIndex } from "../search/inverted-index.js";
import { atLeast, everything, type Matcher, NOTHING, phrase, prefix, term } from "../search/matchers.js";
import type { Document } from "../storage/document.js";
import { isStringArray, type Value } from "../values/value.js";
import { compile } from "./expressions.js";
import type { Run, Scores } from "./run.js";
import { DONE, LoopStage, type Outcome, ROW, type Stage } from "./stage.js";

/** Makes the matcher for the row in the registers. */
type Prepare = (index: InvertedIndex) => Matcher;

/** As on a server, a test that asks for none of its parts holds for every document. */
function some(least: number, parts: Matcher[], index: InvertedIndex): Matcher {
  return least > 0 ? atLeast(least, parts) : everything(index);
}

function textsOf(kind: FieldTest["kind"], value: Value): string[] {
  const isList = kind.endsWith("terms") || (kind === "prefix" && Array.isArray(value));
  const texts = isList ? value : [value];
  if (!Array.isArray(texts)) throw new EngineError("badParameter", "a search for several terms needs an array");
  if (!isStringArray(texts)) throw notImplemented("a search for other values than strings");
  return texts;
}

function compileCondition(condition: SearchCondition, run: Run): Prepare {
  if ("parts" in condition) {
    const parts = condition.parts.map((part) => compileCondition(part, run));
    const least = condition.kind === "&&" ? parts.length : 1;
    return (index) => {
      const matchers = parts.map((part) => part(index));
      return some(least, matchers, index);
    };
  }
  const { kind, path, analyzer } = condition;
  const [value, minimum] = [compile(condition.value, run), compile(condition.least, run)];
  const match = kind === "phrase" ? phrase : kind === "prefix" ? prefix : term;
  return (index) => {
    const texts = textsOf(kind, value());
    const least = kind === "ALL terms" ? texts.length : minimum();
    if (typeof least !== "number" || least < 0) throw new EngineError("badParameter", "invalid minimum match count");
    const field = index.coverage.field(path, analyzer);
    const postings = field && index.postings(field);
    const parts = texts.map((text) => {
      run.spend(kind === "prefix" ? (postings?.byTerm.size ?? 0) : 1);
      return postings ? match(postings, text) : NOTHING;
    });
    return some(least, parts, index);
  };
}

/** FOR over a View or an inverted index. It gives the versions of documents that the index has, which may be old. */
export class SearchStage extends LoopStage {
  private readonly prepare: Prepare;
  private readonly scores: Scores = { isRead: false, byDocument: new WeakMap() };
  private hits: { document: Document; score: number }[] = [];

  constructor(
    input: Stage,
    run: Run,
    private readonly node: SearchNode,
  ) {
    super(input, run);
    this.prepare = compileCondition(node.condition, run);
    run.readsSearchIndex = true;
    if ("view" in node.origin) run.scores.set(node.variable, this.scores);
  }

  /** All hits are found at once, since the index may change while the query is paused. */
  protected open(): void {
    this.hits = [];
    for (const { index } of this.node.sources) {
      index.catchUp();
      const matcher = this.prepare(index);
      for (const document of new Set(matcher.candidates())) {
        this.run.spend(1);
        const score = matcher.score(document);
        if (score !== undefined) this.hits.push({ document, score });
      }
    }
    this.hits.reverse();
    this.run.shuffler?.shuffle(this.hits);
  }

  protected advance(): Outcome {
    const hit = this.hits.pop();
    if (!hit) return DONE;
    const { run, scores } = this;
    run.scannedIndex++;
    // A copy keeps its own score through a SORT, even where an outer loop finds the document again.
    const document = scores.isRead ? { ...hit.document } : hit.document;
    if (scores.isRead) scores.byDocument.set(document, hit.score);
    run.registers[this.node.variable.slot] = document;
    return ROW;
  }
}
