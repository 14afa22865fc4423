import { EngineError } from "../errors.js";
import type { Expression } from "../syntax/ast.js";
import { toInteger, type Value } from "../values/value.js";
import { compile, compileHeld, type Evaluate } from "./expressions.js";
import type { Run } from "./run.js";
import { DONE, LoopStage, ROW, type Outcome, type Stage } from "./stage.js";

/** The one row with which every query begins. */
export class StartStage implements Stage {
  private isSpent = false;

  next(): Outcome {
    if (this.isSpent) return DONE;
    this.isSpent = true;
    return ROW;
  }

  reset(): void {
    this.isSpent = false;
  }
}

export class FilterStage implements Stage {
  constructor(
    private readonly input: Stage,
    private readonly run: Run,
    private readonly condition: Evaluate,
  ) {}

  next(): Outcome {
    for (;;) {
      const outcome = this.input.next();
      if (outcome !== ROW || this.condition()) return outcome;
      this.run.filtered++;
    }
  }

  reset(): void {
    this.input.reset();
  }
}

export class LetStage implements Stage {
  constructor(
    private readonly input: Stage,
    private readonly run: Run,
    private readonly slot: number,
    private readonly value: Evaluate,
  ) {}

  next(): Outcome {
    const outcome = this.input.next();
    if (outcome === ROW) this.run.registers[this.slot] = this.value();
    return outcome;
  }

  reset(): void {
    this.input.reset();
  }
}

export class LimitStage implements Stage {
  private taken = 0;

  constructor(
    private readonly input: Stage,
    private readonly offset: number,
    private readonly count: number,
  ) {}

  next(): Outcome {
    while (this.taken < this.offset + this.count) {
      const outcome = this.input.next();
      if (outcome !== ROW || this.taken++ >= this.offset) return outcome;
    }
    return DONE;
  }

  reset(): void {
    this.taken = 0;
    this.input.reset();
  }
}

/** FOR over an array. A range is counted through, not built. */
export class ListStage extends LoopStage {
  private readonly source: Evaluate;
  private readonly rangeEnd?: Evaluate;
  private items?: Value[];
  private position = 0;
  private step = 1;
  private remaining = 0;

  constructor(
    input: Stage,
    run: Run,
    private readonly slot: number,
    source: Expression,
  ) {
    super(input, run);
    const isRange = source.kind === "binary" && source.operator === "..";
    this.source = compileHeld(isRange ? source.left : source, run);
    this.rangeEnd = isRange ? compile(source.right, run) : undefined;
  }

  protected open(): void {
    const source = this.source();
    if (this.rangeEnd) {
      this.position = toInteger(source);
      const distance = toInteger(this.rangeEnd()) - this.position;
      this.step = Math.sign(distance);
      this.remaining = Math.abs(distance) + 1;
      return;
    }
    if (!Array.isArray(source)) {
      throw new EngineError("arrayExpected", "collection or array expected as operand to FOR loop");
    }
    this.items = source;
    this.position = 0;
    this.remaining = source.length;
  }

  protected advance(): Outcome {
    if (this.remaining-- === 0) return DONE;
    this.run.registers[this.slot] = this.items ? (this.items[this.position] as Value) : this.position;
    this.position += this.step;
    return ROW;
  }
}
