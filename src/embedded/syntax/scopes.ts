import { EngineError } from "../errors.js";
import type { Expression, Statement, Variable } from "./ast.js";

const MAX_STATEMENTS = 4000;

interface Scope {
  statements: Statement[];
  variables: Variable[];
  /** How many of the variables come before the first loop. Those outlive a COLLECT. */
  beforeLoop?: number;
}

export function tooMuchNesting(): EngineError {
  return new EngineError("tooMuchNesting", "too much nesting or too many objects");
}

/** The variables and statements of the query being parsed, and of those around it. */
export class Scopes {
  slots = 0;
  readonly collections = new Set<string>();
  private statementCount = 0;
  private readonly visible = new Map<string, Variable>();
  private readonly stack: Scope[] = [];

  private get scope(): Scope {
    return this.stack.at(-1) as Scope;
  }

  open(): void {
    this.stack.push({ statements: [], variables: [] });
  }

  close(): Statement[] {
    this.forgetFrom(0);
    return (this.stack.pop() as Scope).statements;
  }

  add(statement: Statement): void {
    if (++this.statementCount > MAX_STATEMENTS) throw tooMuchNesting();
    this.scope.statements.push(statement);
  }

  get length(): number {
    return this.scope.statements.length;
  }

  get inLoop(): boolean {
    return this.scope.beforeLoop !== undefined;
  }

  enterLoop(): void {
    this.scope.beforeLoop ??= this.scope.variables.length;
  }

  /** The variables declared since this query's first loop began. */
  rowVariables(): Variable[] {
    return this.scope.variables.slice(this.scope.beforeLoop ?? Infinity);
  }

  forgetRowVariables(): void {
    this.forgetFrom(this.scope.beforeLoop ?? Infinity);
  }

  /** A variable that no name leads to. */
  allocate(name = ""): Variable {
    return { name, slot: this.slots++, uses: 0, edgesUses: 0, lastUse: -1 };
  }

  /** Without a name, a variable for the result of a subquery. */
  declare(name = ""): Variable {
    if (this.visible.has(name)) throw new EngineError("redeclared", `variable '${name}' is assigned multiple times`);
    const variable = this.allocate(name);
    if (name) this.visible.set(name, variable);
    this.scope.variables.push(variable);
    return variable;
  }

  find(name: string): Variable | undefined {
    return this.visible.get(name);
  }

  use(variable: Variable, position: number): Expression {
    variable.uses++;
    variable.lastUse = position;
    return { kind: "variable", variable };
  }

  private forgetFrom(start: number): void {
    for (const { name } of this.scope.variables.splice(start)) this.visible.delete(name);
  }
}
