import { GatewayError } from "../errors/gateway-error.js";
import type { Gateway } from "../gateway/gateway.js";
import { TableStream } from "../graphql/context.js";
import type { JsonObject } from "../json/json.js";
import { askField } from "./pattern-operation.js";
import type { Warned } from "./question.js";

const WARNINGS = "warnings { code message path }";

/** A MATCH text, put to one gateway. */
export class TextQuestion {
  /** How many rows have been given out. */
  count = 0;
  hasMore = false;

  constructor(
    readonly gateway: Gateway,
    /** `matchQuery`'s. */
    readonly args: JsonObject,
    private readonly wanted = Infinity,
  ) {}

  explain<Result>(selection: string): Promise<Result & Warned> {
    return askField(this.gateway.schema, "explainMatch", `${selection} ${WARNINGS}`, this.args);
  }

  /** Gives `selection` of each page of rows. There is always a first page, and none is read until the last is taken. */
  async *pages<Selected>(selection: string): AsyncGenerator<Selected & Warned> {
    const stream = new TableStream(this.gateway.limits.maxPageSize, this.wanted + 1);
    try {
      do {
        stream.size = Math.min(stream.size, this.wanted - this.count);
        const page = await this.#page<Selected & Warned>(`${selection} ${WARNINGS}`, stream);
        const { count, hasMore } = stream.advance();
        this.count += count;
        this.hasMore = hasMore;
        yield page;
      } while (this.hasMore && this.count < this.wanted);
    } finally {
      await stream.close();
    }
  }

  async #page<Page>(selection: string, tableStream: TableStream): Promise<Page> {
    for (;;) {
      try {
        return await askField<Page>(this.gateway.schema, "matchQuery", selection, this.args, {}, { tableStream });
      } catch (error) {
        // A full page of long paths is more than one response may hold.
        const isTooLarge = tableStream.hasPage && error instanceof GatewayError && error.code === "LIMIT_EXCEEDED";
        if (isTooLarge && tableStream.size > 1) tableStream.size = Math.ceil(tableStream.size / 2);
        else if (this.count === 0) throw error;
        else throw new Error(`The rows broke off after ${this.count}: ${(error as Error).message}`, { cause: error });
      }
    }
  }
}
