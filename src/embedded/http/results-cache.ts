import { createHash } from "node:crypto";
import { EngineError } from "../errors.js";
import type { Run } from "../execution/run.js";
import type { Database } from "../storage/database.js";
import { sizeOf, type Value, type ValueObject } from "../values/value.js";
import { objectBody, type Routes, success } from "./route.js";

export interface Answer {
  rows: Value[];
  extra: object;
}

export interface Question {
  query: string;
  bindVars: ValueObject;
}

interface Entry {
  answer: Answer;
  /** Whether the data is still as the query saw it. */
  isCurrent(): boolean;
  listed: Question & {
    size: number;
    results: number;
    hits: number;
    runTime: number;
    started: string;
    dataSources: string[];
  };
}

const MODES = ["off", "on", "demand"];
const BOUNDS = ["maxResults", "maxResultsSize", "maxEntrySize"] as const;

function hashOf({ query, bindVars }: Question): string {
  const values = Object.entries(bindVars).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256")
    .update(JSON.stringify([query, values]))
    .digest("hex");
}

/** Answers to repeat. As on a server, the properties hold for all databases, and the bounds for each. */
export class ResultsCache {
  private readonly properties = {
    mode: "demand",
    maxResults: 128,
    maxResultsSize: 256 * 2 ** 20,
    maxEntrySize: 16 * 2 ** 20,
    includeSystem: false,
  };
  /** By hash, the oldest first. */
  private entries = new WeakMap<Database, Map<string, Entry>>();

  readonly routes: Routes = {
    "GET query-cache/properties": () => ({ status: 200, body: this.properties }),
    "PUT query-cache/properties": (request) => {
      this.configure(objectBody(request));
      return { status: 200, body: this.properties };
    },
    "GET query-cache/entries": ({ database }) => ({
      status: 200,
      body: [...this.current(database)].map(([hash, { listed }]) => ({ hash, ...listed })),
    }),
    "DELETE query-cache": ({ database }) => {
      this.entries.delete(database);
      return success(200, {});
    },
  };

  /** Whether a query with this `cache` option uses the cache. */
  admits(option: Value | undefined): boolean {
    const { mode } = this.properties;
    return mode === "on" ? option !== false : mode === "demand" && option === true;
  }

  find(database: Database, question: Question): Answer | undefined {
    const entry = this.entries.get(database)?.get(hashOf(question));
    if (!entry?.isCurrent()) return undefined;
    entry.listed.hits++;
    return entry.answer;
  }

  store(question: Question, answer: Answer, run: Run, started: string): void {
    const { maxResults, maxResultsSize, maxEntrySize } = this.properties;
    const largest = Math.min(maxEntrySize, maxResultsSize);
    const size = sizeOf([question.query, question.bindVars, answer.rows], largest);
    const isCurrent = run.database.watch(run.revisionsRead, run.graphsRevision);
    if (run.hasWarned || run.readsSearchIndex || size > largest || !isCurrent()) return;

    const entries = this.current(run.database);
    const figures = { size, results: answer.rows.length, hits: 0, runTime: run.seconds, started };
    const listed = { ...question, ...figures, dataSources: [...run.revisionsRead.keys()] };
    entries.set(hashOf(question), { answer, isCurrent, listed });
    let total = [...entries.values()].reduce((sum, entry) => sum + entry.listed.size, 0);
    for (const [hash, entry] of entries) {
      if (entries.size <= maxResults && total <= maxResultsSize) break;
      entries.delete(hash);
      total -= entry.listed.size;
    }
  }

  /** Outdated entries go here, so that a write need not know of the cache. */
  private current(database: Database): Map<string, Entry> {
    const entries = new Map([...(this.entries.get(database) ?? [])].filter(([, entry]) => entry.isCurrent()));
    this.entries.set(database, entries);
    return entries;
  }

  private configure(body: ValueObject): void {
    const next = { ...this.properties };
    if (typeof body.mode === "string") next.mode = body.mode;
    if (!MODES.includes(next.mode)) throw new EngineError("badParameter", "mode must be off, on or demand");
    if (typeof body.includeSystem === "boolean") next.includeSystem = body.includeSystem;
    for (const name of BOUNDS) {
      const value = body[name];
      if (typeof value !== "number") continue;
      if (value < 0) throw new EngineError("badParameter", `${name} must not be negative`);
      next[name] = Math.trunc(value);
    }
    if (next.mode === "off" || BOUNDS.some((name) => next[name] < this.properties[name])) this.entries = new WeakMap();
    Object.assign(this.properties, next);
  }
}
