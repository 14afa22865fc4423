import { EngineError } from "../errors.js";
import { equals } from "../values/compare.js";
import { toText, type Value, type ValueObject } from "../values/value.js";
import { type Analyzer, BUILT_IN_ANALYZERS, makeAnalyzer } from "./analyzer.js";

/** The analyzers of one database. A name may have the database's before it, as in `db::name`. */
export class Analyzers {
  private readonly byName = new Map(BUILT_IN_ANALYZERS.map((analyzer) => [analyzer.name, analyzer]));
  private readonly prefix: string;

  constructor(database: string) {
    this.prefix = `${database}::`;
  }

  get all(): Analyzer[] {
    return [...this.byName.values()];
  }

  find(name: string): Analyzer | undefined {
    return this.byName.get(this.bare(name));
  }

  get(name: Value): Analyzer {
    const analyzer = typeof name === "string" && this.find(name);
    if (!analyzer) throw new EngineError("badParameter", `unable to find analyzer '${toText(name)}'`);
    return analyzer;
  }

  /** Finds or creates an analyzer. */
  ensure(definition: ValueObject): Analyzer {
    const name = typeof definition.name === "string" ? this.bare(definition.name) : "";
    if (!/^[a-z][\w-]*$/i.test(name)) throw new EngineError("badParameter", "invalid characters in analyzer name");
    const analyzer = makeAnalyzer(name, definition);
    const existing = this.find(name) ?? analyzer;
    const settingsOf = ({ type, properties, features }: Analyzer): Value => [type, properties, features];
    if (!equals(settingsOf(existing), settingsOf(analyzer))) {
      throw new EngineError("badParameter", `Name collision detected while registering an analyzer name '${name}'`);
    }
    this.byName.set(name, existing);
    return existing;
  }

  drop(analyzer: Analyzer): void {
    if (BUILT_IN_ANALYZERS.includes(analyzer))
      throw new EngineError("forbidden", "built-in analyzers cannot be removed");
    this.byName.delete(analyzer.name);
  }

  fullName(analyzer: Analyzer): string {
    return BUILT_IN_ANALYZERS.includes(analyzer) ? analyzer.name : this.prefix + analyzer.name;
  }

  private bare(name: string): string {
    return name.startsWith(this.prefix) ? name.slice(this.prefix.length) : name;
  }
}
