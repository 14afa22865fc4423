import { EngineError, notImplemented } from "../errors.js";
import { literal, type Expression, type Limit, type Quantifier, type Query, type Variable } from "./ast.js";
import type { Parameters } from "./parameters.js";
import { Scopes, tooMuchNesting } from "./scopes.js";
import type { Tokens } from "./tokens.js";

export const MAX_DEPTH = 500;

const CONSTANTS: Record<string, boolean | null> = { TRUE: true, FALSE: false, NULL: null };
const STATEMENT = /^(FOR|LET|FILTER|COLLECT|SORT|LIMIT|WINDOW|RETURN|INSERT|UPDATE|REPLACE|REMOVE|UPSERT)$/;

/** Parses what operators work on: literals, names, calls, subqueries, and the `.` and `[` after them. */
export abstract class OperandParser {
  protected readonly scopes = new Scopes();
  /** The CURRENT of each inline expression that is open. */
  private readonly currents: Variable[] = [];
  private depth = 0;

  constructor(
    protected readonly tokens: Tokens,
    protected readonly parameters: Parameters,
  ) {}

  protected abstract expression(): Expression;
  protected abstract query(): Query;

  protected nested<Result>(parse: () => Result): Result {
    if (++this.depth > MAX_DEPTH) throw tooMuchNesting();
    const result = parse();
    this.depth--;
    return result;
  }

  protected operand(): Expression {
    return this.suffixes(this.primary());
  }

  protected limit(): Limit {
    const first = this.expression();
    return this.tokens.accept(",") ? { offset: first, count: this.expression() } : { offset: literal(0), count: first };
  }

  protected use(variable: Variable): Expression {
    return this.scopes.use(variable, this.tokens.peek().position);
  }

  protected quantifier(): Quantifier | undefined {
    for (const kind of ["ALL", "ANY", "NONE"] as const) if (this.tokens.accept(kind)) return { kind };
    if (!this.tokens.accept("AT", "LEAST", "(")) return undefined;
    const min = this.expression();
    this.tokens.expect(")");
    return { kind: "between", min };
  }

  private primary(): Expression {
    const { tokens } = this;
    if (tokens.accept("[")) return this.array();
    if (tokens.accept("{")) return { kind: "object", entries: tokens.listUntil("}", () => this.entry()) };
    if (tokens.accept("(")) {
      const inner = this.expressionOrSubquery();
      tokens.expect(")");
      return inner;
    }
    if (tokens.keyword(1) === "::") throw notImplemented("user-defined functions");
    if (tokens.keyword(1) === "(" && (tokens.isName() || tokens.keyword() === "LIKE")) {
      const name = tokens.take().text.toUpperCase();
      tokens.take();
      return { kind: "call", name, args: tokens.listUntil(")", () => this.expressionOrSubquery()) };
    }
    if (tokens.isName()) return this.reference(tokens.name());
    const { kind, text } = tokens.peek();
    if (kind === "end" || (kind === "symbol" && !(text in CONSTANTS))) throw tokens.unexpected();
    tokens.take();
    if (kind === "symbol") return literal(CONSTANTS[text] ?? null);
    if (kind === "string") return literal(text);
    if (text.startsWith("@@")) return this.collection(this.parameters.name(text));
    if (kind === "parameter") return literal(this.parameters.value(text));
    if (!Number.isFinite(Number(text))) throw new EngineError("numberOutOfRange", "number out of range");
    return literal(Number(text));
  }

  private array(): Expression {
    const items = this.tokens.listUntil("]", () => this.expression());
    const constant = items.every((item) => item.kind === "value");
    return constant ? literal(items.map((item) => item.value)) : { kind: "array", items };
  }

  private entry(): [Expression, Expression] {
    const { tokens } = this;
    const { kind, text } = tokens.peek();
    if (tokens.isName() && tokens.keyword(1) !== ":") {
      const variable = this.scopes.find(tokens.name());
      if (!variable) throw new EngineError("unknownVariable", `unknown variable '${text}'`);
      return [literal(text), this.use(variable)];
    }
    let name: Expression;
    if (tokens.accept("[")) {
      name = this.expression();
      tokens.expect("]");
    } else if (kind === "parameter") name = this.primary();
    else name = literal(kind === "string" ? tokens.take().text : tokens.name());
    tokens.expect(":");
    return [name, this.expression()];
  }

  private reference(name: string): Expression {
    const variable = this.scopes.find(name) ?? (name === "CURRENT" ? this.currents.at(-1) : undefined);
    return variable ? this.use(variable) : this.collection(name);
  }

  private collection(name: string): Expression {
    this.scopes.collections.add(name);
    return { kind: "collection", name };
  }

  /** A subquery becomes a statement before the one that holds it, so it runs whether or not its value is needed. */
  private expressionOrSubquery(): Expression {
    if (!STATEMENT.test(this.tokens.keyword())) return this.expression();
    const current = this.currents.at(-1);
    const usesBefore = current?.uses;
    const query = this.nested(() => this.query());
    if (current?.uses !== usesBefore) throw notImplemented("CURRENT inside a subquery");
    const variable = this.scopes.declare();
    this.scopes.add({ kind: "subquery", variable, query });
    return this.use(variable);
  }

  private suffixes(operand: Expression): Expression {
    const { tokens } = this;
    for (let source = operand; ;) {
      if (tokens.accept(".")) source = this.attribute(source);
      else if (tokens.accept("[", "*")) return this.nested(() => this.expansion(source));
      else if (tokens.accept("[", "?")) source = this.question(source);
      else if (tokens.accept("[")) {
        source = { kind: "element", source, position: this.expression() };
        tokens.expect("]");
      } else return source;
    }
  }

  private attribute(source: Expression): Expression {
    const { tokens } = this;
    const path =
      tokens.peek().kind === "parameter" ? this.parameters.attributePath(tokens.take().text) : [tokens.name()];
    if (source.kind === "variable" && path[0] === "edges") source.variable.edgesUses++;
    return path.reduce<Expression>((inner, name) => ({ kind: "attribute", source: inner, name }), source);
  }

  private expansion(source: Expression): Expression {
    const { tokens } = this;
    let flatten = 0;
    while (tokens.accept("*")) flatten++;
    const current = this.scopes.allocate();
    const filter = this.inline("FILTER", current);
    const limit = tokens.accept("LIMIT") ? this.limit() : undefined;
    const returned = this.inline("RETURN", current);
    tokens.expect("]");
    if (returned && [".", "["].includes(tokens.keyword())) {
      throw notImplemented("an access straight after an inline RETURN; put the expansion in parentheses");
    }
    // All that follows the brackets applies to each element.
    const projection = returned ?? this.suffixes(this.use(current));
    return { kind: "expansion", source, current, flatten, filter, limit, projection };
  }

  private question(source: Expression): Expression {
    let quantifier = this.quantifier();
    if (!quantifier && !["FILTER", "]"].includes(this.tokens.keyword())) {
      const count = this.expression();
      const isRange = count.kind === "binary" && count.operator === "..";
      quantifier = { kind: "between", min: isRange ? count.left : count, max: isRange ? count.right : count };
    }
    const current = this.scopes.allocate();
    const filter = this.inline("FILTER", current);
    this.tokens.expect("]");
    return { kind: "question", source, current, quantifier: quantifier ?? { kind: "ANY" }, filter };
  }

  private inline(keyword: string, current: Variable): Expression | undefined {
    if (!this.tokens.accept(keyword)) return undefined;
    this.currents.push(current);
    const expression = this.expression();
    this.currents.pop();
    return expression;
  }
}
