import { groupsOf } from "../matcher/groups.js";
import type { Question } from "../matcher/input.js";
import type { Match } from "../matcher/match.js";
import { askPage, askTotals, type Page, type Totals } from "./ask.js";
import { expectPages, expectTotals } from "./expectations.js";
import type { ServedGraph } from "./served-graph.js";

const MOST_PAGES = 6;
const MOST_GROUP_PAGES = 3;

type PagedQuestion = Question & { pageSize: number };

/** Follows the cursors of the matches, and then those of the groups. */
export async function expectPagesToAddUp(served: ServedGraph, question: PagedQuestion, expected: Match[]) {
  const first = Math.max(question.pageSize, Math.ceil(expected.length / MOST_PAGES));
  const pages: Page[] = [];
  do {
    const after = pages.at(-1)?.pageInfo.endCursor;
    pages.push(await askPage(served, question, { first, after, withCursor: true }));
  } while (pages.at(-1)!.pageInfo.hasNextPage && pages.length <= MOST_PAGES);

  expectPages(pages, question, expected, served.collation);
  expect({ pages: pages.length }).toEqual({ pages: Math.max(1, Math.ceil(expected.length / first)) });
  if (question.groups) await expectGroupPagesToAddUp(served, question, expected);
}

async function expectGroupPagesToAddUp(served: ServedGraph, question: PagedQuestion, expected: Match[]) {
  const { length } = groupsOf(expected, question.groups!, served.collation);
  const first = Math.max(1, Math.ceil(length / MOST_GROUP_PAGES));
  const replies: Totals[] = [];
  do {
    const after = replies.at(-1)?.groups!.at(-1)!.cursor;
    replies.push(await askTotals(served, question, { first, after }));
  } while (replies.at(-1)!.groups!.length === first && replies.length <= MOST_GROUP_PAGES);

  expectTotals(replies, question, expected, served.collation);
  expect({ pages: replies.length }).toEqual({ pages: Math.floor(length / first) + 1 });
}
