import { type AttributePath, parseAttributePath } from "../catalog/attribute-path.js";
import type { Catalog } from "../catalog/catalog.js";
import { quote } from "../errors/did-you-mean.js";
import { badInput, type Problem } from "../errors/gateway-error.js";
import type { Limits } from "./limits.js";

export interface Warning {
  readonly code: string;
  readonly message: string;
  readonly path?: string;
}

/** One pass over a user's input. Each rule reports to it and carries on, so that the user gets every problem at once. */
export class Reading {
  readonly #problems: Problem[];
  readonly warnings: Warning[] = [];

  constructor(
    readonly catalog: Catalog,
    readonly limits: Limits,
    found: readonly Problem[] = [],
  ) {
    this.#problems = [...found];
  }

  problem(path: string, message: string): undefined {
    this.#problems.push({ path, message });
    return undefined;
  }

  warn(code: string, path: string, message: string): void {
    this.warnings.push({ code, path, message });
  }

  attributePath(text: string, at: string): AttributePath {
    const path = parseAttributePath(text);
    if (path.includes("")) {
      this.problem(
        at,
        `${quote(text)} is not an attribute path. Write names such as "address.city", with "\\." for a literal dot.`,
      );
    }
    return path;
  }

  throwIfFaulty(): void {
    if (this.#problems.length > 0) throw badInput(this.#problems);
  }
}
