import { Aql, aql, attributeName, lines, list, newVariable } from "../aql/aql.js";
import { Liveness } from "../planner/liveness.js";
import { type Binding, isWalk, type PatternEdge } from "../query/bindings.js";
import type { WalkMeasure } from "../query/query.js";
import { attributeOf } from "./attributes.js";

/** The variables of one query. Operators are compiled in order, and some give a binding a new variable. */
export class Scope {
  #variables = new Map<Binding, Aql>();
  #hoisted: Aql[] = [];
  readonly #measures = new Map<PatternEdge, readonly WalkMeasure[]>();

  constructor(
    /** The vertex collections that a walk may cross. */
    readonly vertexCollections: readonly string[],
    /** All the vertex collections of the served graph, whatever the caller may see. */
    readonly reach: readonly string[],
  ) {}

  /** Whether nothing is bound yet. */
  get isEmpty(): boolean {
    return this.#variables.size === 0;
  }

  /** The variable holds a document, a `WalkRow` or a value. */
  variable(binding: Binding): Aql {
    return this.#variables.get(binding) ?? this.rebind(binding);
  }

  /** AQL lets no name be declared again after a `COLLECT`. */
  rebind(binding: Binding): Aql {
    const variable = newVariable(
      binding.kind === "value" ? binding.role : binding.kind === "node" ? "n" : isWalk(binding) ? "walk" : "e",
    );
    this.#variables.set(binding, variable);
    return variable;
  }

  /** A binding's value for carrying out of a subquery: of a document, only the attributes that are read later. */
  carried(binding: Binding, live: Liveness): Aql {
    const variable = this.variable(binding);
    if (binding.kind === "value" || isWalk(binding) || live.useOf(binding).wholeDocument) return variable;
    const identity =
      binding.kind === "edge"
        ? aql`_id: ${variable}._id, _from: ${variable}._from, _to: ${variable}._to`
        : aql`_id: ${variable}._id`;
    const given = binding.kind === "edge" ? ["_id", "_from", "_to"] : ["_id"];
    const members = live
      .useOf(binding)
      .attributes.filter((name) => !given.includes(name))
      .map((name) => aql`[${attributeName(name)}]: ${attributeOf(variable, { path: [name] })}`);
    return aql`{ ${list([identity, ...members])} }`;
  }

  /** Gives a value a variable, so that an expression can repeat it. `withHoisted` declares it. */
  hoist(value: Aql): Aql {
    const variable = newVariable("partial");
    this.#hoisted.push(aql`LET ${variable} = ${value}`);
    return variable;
  }

  /** A statement, after the declarations of the values that were hoisted out of it. */
  withHoisted(compile: () => Aql): Aql {
    const outer = this.#hoisted;
    const own: Aql[] = (this.#hoisted = []);
    const statement = compile();
    this.#hoisted = outer;
    return own.length === 0 ? statement : lines(...own, statement);
  }

  /** Compiles a subquery. The variables that it gives to outer bindings end with it. */
  within<Compiled>(compile: () => Compiled): Compiled {
    const outer = this.#variables;
    this.#variables = new Map(outer);
    const subquery = compile();
    this.#variables = outer;
    return subquery;
  }

  /** Notes the order in which a walk's row holds its measures. */
  declareMeasures(edge: PatternEdge, measures: readonly WalkMeasure[]): void {
    this.#measures.set(edge, measures);
  }

  placeOf(measure: WalkMeasure): number {
    return this.#measures.get(measure.element)?.indexOf(measure) ?? -1;
  }
}
