import { badInput, type ErrorCode, GatewayError, type Problem } from "../../errors/gateway-error.js";
import { limitExceeded, type LimitName } from "../../limits/limits.js";
import { ValidationContext } from "../validation-context.js";

const MOST_MISTAKES = 20;

/** A text, and the errors and warnings that name places in it. */
export class TextSource {
  readonly #noted = new Map<string, Problem>();
  #lineStarts?: number[];

  constructor(
    readonly text: string,
    readonly validation: ValidationContext,
  ) {}

  /** Notes a mistake after which the text can still be checked. */
  note(at: number, message: string): void {
    const problem = this.#problem(at, message);
    this.#noted.set(problem.message, problem);
    if (this.#noted.size >= MOST_MISTAKES) this.throwIfNoted();
  }

  throwIfNoted(): void {
    if (this.#noted.size > 0) throw badInput([...this.#noted.values()]);
  }

  /** A mistake that ends the check, with those that were noted before it. */
  mistake(at: number, message: string): GatewayError {
    return badInput([...this.#noted.values(), this.#problem(at, message)]);
  }

  /** A construct that is legal, but not built. */
  unsupported(at: number, construct: string, advice = ""): GatewayError {
    this.throwIfNoted();
    return this.#error("NOT_SUPPORTED", this.#problem(at, `${construct} is not supported.${advice && ` ${advice}`}`));
  }

  enforce(name: LimitName, amount: number, at: number): void {
    const { limits } = this.validation;
    if (amount > limits[name])
      throw this.#error("LIMIT_EXCEEDED", this.#problem(at, limitExceeded(limits, name).message));
  }

  warn(code: string, at: number, message: string): void {
    this.validation.warn(code, "text", this.#problem(at, message).message, this.#position(at));
  }

  /** The place as a path, for what explains a plan. */
  placeOf(at: number): string {
    const { line, column } = this.#position(at);
    return `text:${line}:${column}`;
  }

  #position(at: number): { line: number; column: number } {
    const starts = (this.#lineStarts ??= [0, ...[...this.text.matchAll(/\n/g)].map(({ index }) => index + 1)]);
    const line = starts.findLastIndex((start) => start <= at);
    return { line: line + 1, column: at - (starts[line] ?? 0) + 1 };
  }

  #problem(at: number, message: string): Problem {
    const { line, column } = this.#position(at);
    return { path: "text", message: `Line ${line}, column ${column}: ${message}`, line, column };
  }

  #error(code: ErrorCode, problem: Problem): GatewayError {
    return new GatewayError(code, `text: ${problem.message}`, { problems: [problem] });
  }
}
