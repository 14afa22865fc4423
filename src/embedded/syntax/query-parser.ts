import { EngineError, notImplemented } from "../errors.js";
import type { ValueObject } from "../values/value.js";
import {
  type Direction,
  type Expression,
  literal,
  type Program,
  type Query,
  type Sort,
  type Traversal,
  type Variable,
} from "./ast.js";
import { ExpressionParser } from "./expression-parser.js";
import { Parameters } from "./parameters.js";
import { Tokens } from "./tokens.js";

const DIRECTIONS: Direction[] = ["OUTBOUND", "INBOUND", "ANY"];
const MISSING_STATEMENTS = ["WINDOW", "INSERT", "UPDATE", "REPLACE", "REMOVE", "UPSERT"];
const PATH_SEARCHES = ["SHORTEST_PATH", "ALL_SHORTEST_PATHS"];
const MISSING_SEARCHES = ["K_SHORTEST_PATHS", "K_PATHS"];

export function parse(text: string, bindVars: ValueObject): Program {
  return new QueryParser(new Tokens(text), new Parameters(bindVars)).program();
}

class QueryParser extends ExpressionParser {
  program(): Program {
    const { tokens, scopes } = this;
    if (tokens.accept("WITH")) {
      do this.collectionName();
      while (tokens.accept(",") || tokens.isName() || tokens.peek().kind === "parameter");
    }
    const query = this.query();
    if (tokens.peek().kind !== "end") throw tokens.unexpected();
    this.parameters.check();
    return { query, collections: scopes.collections, slots: scopes.slots };
  }

  protected query(): Query {
    const { tokens, scopes } = this;
    scopes.open();
    while (!tokens.accept("RETURN")) this.statement();
    const distinct = tokens.accept("DISTINCT");
    if (distinct && !scopes.inLoop) throw tokens.error("cannot use DISTINCT modifier on top-level query element");
    const result = this.wholeExpression();
    return { statements: scopes.close(), result, distinct };
  }

  private statement(): void {
    const { tokens, scopes } = this;
    this.refuse(MISSING_STATEMENTS);
    if (tokens.accept("FOR")) this.loop();
    else if (tokens.accept("FILTER")) scopes.add({ kind: "filter", condition: this.wholeExpression() });
    else if (tokens.accept("LET")) tokens.list(() => this.define(this.assignment()));
    else if (tokens.accept("SORT")) this.sort();
    else if (tokens.accept("LIMIT")) scopes.add({ kind: "limit", ...this.limit() });
    else if (tokens.accept("COLLECT")) this.collect();
    else throw tokens.unexpected();
  }

  private refuse(keywords: string[]): void {
    if (keywords.includes(this.tokens.keyword())) throw notImplemented(this.tokens.keyword());
  }

  private newName(): string {
    if (["[", "{"].includes(this.tokens.keyword())) throw notImplemented("destructuring");
    return this.tokens.name();
  }

  private assignment(): { name: string; expression: Expression } {
    const name = this.newName();
    this.tokens.expect("=");
    return { name, expression: this.wholeExpression() };
  }

  private define({ name, expression }: { name: string; expression: Expression }): Variable {
    const variable = this.scopes.declare(name);
    this.scopes.add({ kind: "let", variable, expression });
    return variable;
  }

  /** A name that is bare, quoted or bound. */
  private givenName(): string {
    const { tokens } = this;
    const { kind } = tokens.peek();
    if (kind === "parameter") return this.parameters.name(tokens.take().text);
    return kind === "string" ? tokens.take().text : tokens.name();
  }

  private collectionName(): string {
    const name = this.givenName();
    this.scopes.collections.add(name);
    return name;
  }

  private direction(): Direction | undefined {
    return DIRECTIONS.find((direction) => this.tokens.accept(direction));
  }

  private loop(): void {
    const { tokens, scopes } = this;
    const names = tokens.list(() => this.newName());
    tokens.expect("IN");
    const lengthBefore = scopes.length;
    const hasNoDepth = DIRECTIONS.some((each) => each === tokens.keyword());
    const source = hasNoDepth ? literal(1) : this.wholeExpression();
    const direction = this.direction();
    if (direction && scopes.length > lengthBefore) throw tokens.error("invalid traversal depth");
    if (names.length > (direction ? 3 : 1)) throw tokens.error("too many variables in FOR");
    if (direction && hasNoDepth && PATH_SEARCHES.includes(tokens.keyword())) return this.pathSearch(names, direction);
    if (direction) return this.traversal(names, source, direction);
    if (source.kind !== "collection") this.refuse(["SEARCH", "OPTIONS"]);
    const isSearch = tokens.accept("SEARCH");
    const earlyOptions = isSearch ? undefined : this.options();
    scopes.enterLoop();
    const variable = scopes.declare(names[0]);
    const lengthBeforeSearch = scopes.length;
    const search = isSearch ? this.wholeExpression() : undefined;
    if (scopes.length > lengthBeforeSearch) throw notImplemented("a subquery in SEARCH");
    scopes.add({ kind: "for", variable, source, search, options: isSearch ? this.options() : earlyOptions });
  }

  private traversal(names: string[], depth: Expression, direction: Direction): void {
    const { tokens, scopes } = this;
    this.refuse(MISSING_SEARCHES);
    const start = this.wholeExpression();
    const over = this.edgesFollowed(direction);
    scopes.enterLoop();
    const [vertex, edge, path] = names.map((name) => scopes.declare(name)) as [Variable, Variable?, Variable?];
    const traversal: Traversal = { kind: "traversal", vertex, edge, path, depth, direction, start, over };
    const lengthBefore = scopes.length;
    let pruneVariable;
    if (tokens.accept("PRUNE")) {
      if (tokens.keyword(1) === "=") pruneVariable = this.assignment();
      traversal.prune = pruneVariable?.expression ?? this.wholeExpression();
      if (scopes.length > lengthBefore) throw tokens.error("PRUNE condition must not use a subquery");
    }
    traversal.options = this.options();
    scopes.add(traversal);
    if (pruneVariable) this.define(pruneVariable);
  }

  private pathSearch(names: string[], direction: Direction): void {
    const { tokens, scopes } = this;
    const wantsAll = !tokens.accept("SHORTEST_PATH") && tokens.accept("ALL_SHORTEST_PATHS");
    if (names.length > (wantsAll ? 1 : 2)) throw tokens.error("too many variables in FOR");
    const start = this.wholeExpression();
    tokens.expect("TO");
    const target = this.wholeExpression();
    const over = this.edgesFollowed(direction);
    const options = this.options();
    scopes.enterLoop();
    const [variable, edge] = names.map((name) => scopes.declare(name)) as [Variable, Variable?];
    scopes.add({ kind: "pathSearch", wantsAll, variable, edge, direction, start, target, over, options });
  }

  private edgesFollowed(direction: Direction): Traversal["over"] {
    if (this.tokens.accept("GRAPH")) return this.givenName();
    return this.tokens.list(() => ({ direction: this.direction() ?? direction, name: this.collectionName() }));
  }

  private options(): Expression | undefined {
    if (!this.tokens.accept("OPTIONS")) return undefined;
    if (this.tokens.keyword() !== "{") throw this.tokens.unexpected();
    return this.wholeExpression();
  }

  private sort(): void {
    const { tokens } = this;
    const keys = tokens.list(() => ({ expression: this.wholeExpression(), descending: this.descending() }));
    this.addSort(keys, false);
  }

  private addSort(keys: Sort["keys"], implicit: boolean): void {
    const variables = this.scopes.rowVariables();
    this.scopes.add({ kind: "sort", keys, variables, position: this.tokens.peek().position, implicit });
  }

  private descending(): boolean {
    const { tokens } = this;
    if (tokens.peek().kind !== "parameter") return !tokens.accept("ASC") && tokens.accept("DESC");
    const value = this.parameters.value(tokens.take().text);
    return value === false || (typeof value === "string" && value.toUpperCase() === "DESC");
  }

  private collect(): void {
    const { tokens, scopes } = this;
    const keys = tokens.isName() ? tokens.list(() => this.assignment()) : [];
    const values = this.aggregates();
    if (keys.length + values.length === 0) throw tokens.unexpected();
    const options = this.options();
    scopes.forgetRowVariables();
    const groups = keys.map(({ name, expression }) => ({ variable: scopes.declare(name), expression }));
    const aggregates = values.map(({ target, ...call }) => ({ variable: scopes.declare(target), ...call }));
    scopes.add({ kind: "collect", groups, aggregates, options });
    const order = groups.map(({ variable }) => ({ expression: this.use(variable), descending: false }));
    if (order.length > 0) this.addSort(order, true);
  }

  private aggregates(): { target: string; name: string; expression: Expression }[] {
    const { tokens } = this;
    if (tokens.accept("WITH", "COUNT", "INTO"))
      return [{ target: tokens.name(), name: "COUNT", expression: literal(1) }];
    const assignments = tokens.accept("AGGREGATE") ? tokens.list(() => this.assignment()) : [];
    const aggregates = assignments.map(({ name: target, expression: call }) => {
      if (call.kind !== "call") throw new EngineError("invalidAggregate", "invalid aggregate expression");
      const [expression = literal(1)] = call.args;
      if (call.args.length > 1 || (call.args.length === 0 && !["COUNT", "LENGTH"].includes(call.name))) {
        throw new EngineError("argumentCount", `invalid number of arguments for function '${call.name}()'`);
      }
      return { target, name: call.name, expression };
    });
    if (!tokens.accept("INTO")) return aggregates;
    const target = tokens.name();
    const expression = tokens.accept("=") ? this.wholeExpression() : this.groupMember();
    return [...aggregates, { target, name: "PUSH", expression }];
  }

  /** What a plain INTO keeps of a row: an object of its variables. */
  private groupMember(): Expression {
    const { tokens, scopes } = this;
    const kept = (): Variable => {
      const name = tokens.name();
      const variable = scopes.find(name);
      if (!variable) throw new EngineError("unknownVariable", `unknown variable '${name}'`);
      return variable;
    };
    const variables = tokens.accept("KEEP") ? tokens.list(kept) : scopes.rowVariables().filter(({ name }) => name);
    return { kind: "object", entries: variables.map((variable) => [literal(variable.name), this.use(variable)]) };
  }
}
