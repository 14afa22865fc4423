import { badInput, type ErrorCode, GatewayError, type Problem } from "../../errors/gateway-error.js";
import { limitExceeded, type LimitName } from "../../limits/limits.js";
import { ValidationContext } from "../validation-context.js";

/** A text, and the errors and warnings that name places in it. */
export class TextSource {
  constructor(
    readonly text: string,
    readonly validation: ValidationContext,
  ) {}

  /** A mistake in the text. */
  mistake(at: number, message: string): GatewayError {
    return badInput([this.#problem(at, message)]);
  }

  /** A construct that is legal, but not built. */
  unsupported(at: number, construct: string, advice = ""): GatewayError {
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
    const lines = this.text.slice(0, at).split("\n");
    return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
  }

  #problem(at: number, message: string): Problem {
    const { line, column } = this.#position(at);
    return { path: "text", message: `Line ${line}, column ${column}: ${message}`, line, column };
  }

  #error(code: ErrorCode, problem: Problem): GatewayError {
    return new GatewayError(code, `text: ${problem.message}`, { problems: [problem] });
  }
}
