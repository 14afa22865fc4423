import type { Catalog } from "../catalog/catalog.js";
import { attachmentsOf, type Element, type Pattern } from "../language/pattern.js";
import { Estimates } from "./estimates.js";
import { Draft } from "./partial-plan.js";
import type { Plan } from "./plan.js";

/** Small patterns are searched in full. The larger one is, the fewer drafts of each length are carried on. */
const SEARCH_BUDGET = 10_000;

/** The order of steps that is expected to read the fewest documents; with `anchor`, of those that start there. */
export function planPattern(pattern: Pattern, catalog: Catalog, anchor?: Element): Plan {
  const empty = emptyDraft(pattern, catalog);
  const { steps } = cheapest(anchor ? empty.with({ kind: "scan", element: anchor }) : empty);
  return { pattern, steps, vertexCollections: catalog.names("vertex"), reach: catalog.reach };
}

export function emptyDraft(pattern: Pattern, catalog: Catalog): Draft {
  const estimates = new Estimates(catalog);
  const parts = pattern.parts.map((part) => {
    const { steps } = cheapest(Draft.of({ block: part, parts: [], estimates }, attachmentsOf(part)));
    return { kind: "part", part, steps } as const;
  });
  return Draft.of({ block: pattern, parts, estimates });
}

/** Of drafts that have done the same, only the cheapest can lead to the cheapest plan. */
function cheapest(start: Draft): Draft {
  const size = start.progress.length;
  const width = Math.ceil(SEARCH_BUDGET / Math.max(1, size) ** 2);
  const byAmountDone = Array.from({ length: size + 1 }, () => new Map<string, Draft>());
  const offer = (draft: Draft): void => {
    const { progress } = draft;
    const peers = byAmountDone[progress.replaceAll("-", "").length];
    const rival = peers?.get(progress);
    if (!rival || draft.cost < rival.cost) peers?.set(progress, draft);
  };

  let best = start;
  offer(start);
  for (const peers of byAmountDone) {
    const promising = [...peers.values()].sort((a, b) => a.cost + a.rows - (b.cost + b.rows)).slice(0, width);
    for (const draft of promising) for (const move of draft.moves()) offer(draft.with(move));
    best = promising[0] ?? best;
  }
  return best;
}
