import { childrenOf, literal, type BinaryOperator, type Comparison, type Expression } from "./ast.js";
import { MAX_DEPTH, OperandParser } from "./operand-parser.js";
import { tooMuchNesting } from "./scopes.js";

/** From the loosest to the tightest. */
const LEVELS = [
  ["?"],
  ["||", "OR"],
  ["&&", "AND"],
  ["ALL", "ANY", "NONE", "AT LEAST"],
  ["==", "!=", "LIKE", "NOT LIKE", "=~", "!~", "NOT =~", "NOT !~"],
  ["IN", "NOT IN"],
  ["<", "<=", ">", ">="],
  [".."],
  ["+", "-"],
  ["*", "/", "%"],
];
const POWER = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level + 1])));
const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">=", "IN", "NOT IN"]);
const ALIASES: Record<string, BinaryOperator> = { OR: "||", AND: "&&", "NOT !~": "=~" };
const NEGATIONS: Record<string, BinaryOperator> = { "NOT LIKE": "LIKE", "!~": "=~", "NOT =~": "=~" };

/** Parses operators by their binding power. */
export abstract class ExpressionParser extends OperandParser {
  protected expression(): Expression {
    return this.above(0);
  }

  /** A statement's expression. Chains such as `a && b && c` nest without recursion, so the tree is measured too. */
  protected wholeExpression(): Expression {
    const expression = this.expression();
    for (let level = [expression], depth = 1; level.length > 0; level = level.flatMap(childrenOf)) {
      if (depth++ > MAX_DEPTH) throw tooMuchNesting();
    }
    return expression;
  }

  /** An expression whose operators all bind tighter than `floor`. */
  private above(floor: number): Expression {
    return this.nested(() => {
      let left = this.unary();
      for (;;) {
        const operator = this.operatorAt(0);
        const power = POWER.get(operator) ?? 0;
        // In `1..2 ANY start`, ANY is a direction.
        if (power <= floor || (operator === "ANY" && !COMPARISONS.has(this.operatorAt(1)))) return left;
        left = this.infix(left, operator, power);
      }
    });
  }

  private operatorAt(ahead: number): string {
    const first = this.tokens.keyword(ahead);
    return first === "NOT" || first === "AT" ? `${first} ${this.tokens.keyword(ahead + 1)}` : first;
  }

  private unary(): Expression {
    const symbol = this.tokens.keyword();
    const operator = symbol === "NOT" ? "!" : symbol;
    if (operator !== "!" && operator !== "+" && operator !== "-") return this.operand();
    this.tokens.take();
    const operand = this.above(LEVELS.length);
    const isNegativeNumber = operator === "-" && operand.kind === "value" && typeof operand.value === "number";
    return isNegativeNumber ? literal(-(operand.value as number)) : { kind: "unary", operator, operand };
  }

  private infix(left: Expression, spelling: string, power: number): Expression {
    const { tokens } = this;
    const quantifier = this.quantifier();
    if (quantifier) {
      const operator = this.operatorAt(0) as Comparison;
      if (!COMPARISONS.has(operator)) throw tokens.unexpected();
      tokens.expect(...operator.split(" "));
      return { kind: "quantified", quantifier, operator, left, right: this.above(POWER.get(operator) as number) };
    }
    if (spelling === "AT LEAST") throw tokens.unexpected();
    tokens.expect(...spelling.split(" "));
    if (spelling === "?") {
      const ifTrue = tokens.keyword() === ":" ? undefined : this.expression();
      tokens.expect(":");
      return { kind: "ternary", condition: left, ifTrue, ifFalse: this.expression() };
    }
    const operator = NEGATIONS[spelling] ?? ALIASES[spelling] ?? (spelling as BinaryOperator);
    const binary: Expression = { kind: "binary", operator, left, right: this.above(power) };
    return spelling in NEGATIONS ? { kind: "unary", operator: "!", operand: binary } : binary;
  }
}
