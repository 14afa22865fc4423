import { type ASTNode, GraphQLError } from "graphql";
import { badInput } from "../../errors/gateway-error.js";

/** A mistake in the owner's SDL. `line` is given where it is not the first of `node`. */
export class Mistake extends Error {
  readonly line: number;

  constructor(node: ASTNode, message: string, line?: number) {
    super(message);
    // A definition begins with its description, which may be many lines above its name.
    const { loc } = ("name" in node ? node.name : undefined) ?? node;
    this.line = line ?? loc?.startToken.line ?? 1;
  }
}

/** Gathers the mistakes of one SDL, so that the owner gets all of them at once. */
export class Mistakes {
  readonly #found: { line: number; message: string }[] = [];

  constructor(private readonly sourceName: string) {}

  /** Gives nothing where `work` finds a mistake. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Mistake) this.#found.push(error);
      else if (error instanceof GraphQLError && error.locations?.[0])
        this.#found.push({ line: error.locations[0].line, message: error.message });
      else throw error;
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.#found.length === 0) return;
    const inOrder = this.#found.toSorted((a, b) => a.line - b.line);
    throw badInput(inOrder.map(({ line, message }) => ({ path: `${this.sourceName}:${line}`, message, line })));
  }
}
