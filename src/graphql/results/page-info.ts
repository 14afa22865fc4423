import { ObjectType } from "type-graphql";
import { Always, Nullable } from "./fields.js";

/** A page of matches, or of a typed list. */
export interface PageSource {
  readonly hasPreviousPage: boolean;
  page(): Promise<{ readonly hasNextPage: boolean }>;
  startCursor(): Promise<string | undefined>;
  endCursor(): Promise<string | undefined>;
}

@ObjectType({ description: "Where a page stands among all matches or entries." })
export class PageInfo {
  constructor(private readonly source: PageSource) {}

  @Always(() => Boolean, "Whether more follow. It is exact.")
  async hasNextPage(): Promise<boolean> {
    return (await this.source.page()).hasNextPage;
  }

  @Always(() => Boolean, "Whether the page was asked for with `after`. Paging only goes forwards.")
  hasPreviousPage(): boolean {
    return this.source.hasPreviousPage;
  }

  @Nullable(() => String, "The cursor of the page's first entry. Selecting it gives the entries a fixed order.")
  startCursor(): Promise<string | undefined> {
    return this.source.startCursor();
  }

  @Nullable(() => String, "Pass it as `after` for the next page. Selecting it gives the entries a fixed order.")
  endCursor(): Promise<string | undefined> {
    return this.source.endCursor();
  }
}
