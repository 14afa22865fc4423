import { GatewayError } from "../../errors/gateway-error.js";
import type { JsonObject } from "../../json/json.js";
import type { Question, Warned } from "../question.js";

export interface Group {
  readonly keys: readonly unknown[];
  readonly count: number;
  readonly values: readonly unknown[];
}

type Page = { readonly groups: readonly (Group & { readonly cursor: string })[] } & Warned;

const SELECTION = `groups(by: $by, measures: $measures, orderBy: $groupOrder, having: $having,
  first: $groupLimit, after: $groupCursor) { keys count values cursor }`;

/** All groups of a question, or as many as their `first` says, a page at a time. */
export class GroupPages {
  /** How many groups have been given out. */
  count = 0;
  hasMore = false;

  /** `grouping` holds the arguments of `groups`, not yet checked. */
  constructor(
    private readonly question: Question,
    readonly grouping: JsonObject,
    private readonly onWarnings: (warnings: Warned["warnings"]) => void,
  ) {}

  /** No page is asked for until the one before it has been taken. There is at least one page. */
  async *select(): AsyncGenerator<Group[]> {
    // The pattern is checked alone, so that any later problem is known to lie in the grouping.
    await this.question.ask("patternQuery", "");
    const wanted = this.grouping.first ?? Infinity;
    if (typeof wanted !== "number" || wanted < 0 || Math.floor(wanted) !== wanted)
      throw new Error("groups.first: It must be a whole number, 0 or more.");
    yield* this.question.paging(wanted, this.#pages(wanted));
  }

  async *#pages(wanted: number): AsyncGenerator<Group[]> {
    let size = this.question.gateway.limits.maxPageSize;
    let after: string | undefined;
    for (;;) {
      // One group past those that are wanted tells whether there are more.
      const first = Math.min(size, wanted - this.count + 1);
      const page = await this.#page(first, after);
      if (!page) {
        size = Math.ceil(first / 2);
        continue;
      }
      this.onWarnings(page.warnings);
      const taken = page.groups.slice(0, wanted - this.count);
      this.count += taken.length;
      this.hasMore = taken.length < page.groups.length;
      yield taken.map(({ keys, count, values }) => ({ keys, count, values }));
      if (this.hasMore || page.groups.length < first) return;
      after = page.groups.at(-1)?.cursor;
    }
  }

  /** Gives nothing where a smaller page may fit in a response. */
  async #page(first: number, after: string | undefined): Promise<Page | undefined> {
    const { by, measures, orderBy, having } = this.grouping;
    try {
      return await this.question.ask<Page>(
        "patternQuery",
        SELECTION,
        {},
        {
          by: ["[AttributeRefInput!]!", by ?? []],
          measures: ["[MeasureInput!]!", measures ?? []],
          groupOrder: ["[GroupOrderInput!]", orderBy ?? null],
          having: ["[GroupTestInput!]", having ?? null],
          groupLimit: ["Int", first],
          groupCursor: ["String", after ?? null],
        },
      );
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      const problems = error.extensions.problems?.map(({ path, message }) => ({ path: `groups.${path}`, message }));
      if (problems) throw new GatewayError(error.code, error.message, { problems });
      if (error.code === "LIMIT_EXCEEDED" && first > 1) return undefined;
      throw error;
    }
  }
}
