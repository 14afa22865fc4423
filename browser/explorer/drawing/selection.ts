import { useState } from "react";
import { edgesOf, nodesOf, type Pattern, type Placed } from "../pattern/model.js";
import type { Editing, Selection } from "./editing.js";

export const FIRST_NODE: Selection = { key: "nodes.0" };

const elementsOf = (pattern: Pattern): Placed[] => [...nodesOf(pattern), ...edgesOf(pattern)];

/** A name that an element keeps while others come and go, which its key does not. */
export function identityOf(pattern: Pattern, { kind, id, key }: Placed): string {
  const namesakes = elementsOf(pattern).filter((each) => each.kind === kind && each.id === id);
  return `${kind} ${namesakes.findIndex((each) => each.key === key)} ${id}`;
}

function followed(selection: Selection | undefined, before: Pattern, now: Pattern): Selection | undefined {
  if (!nodesOf(now).some(({ id }) => nodesOf(before).some((old) => old.id === id))) return FIRST_NODE;
  const old = elementsOf(before).find(({ key }) => key === selection?.key);
  const identity = old && identityOf(before, old);
  const same = elementsOf(now).find((each) => each.id === old?.id && identityOf(now, each) === identity);
  return same && { key: same.key };
}

/** The selection stays on its node or edge when the pattern changes. Of a wholly new pattern, it is the first node. */
export function useSelection(pattern: Pattern): [Selection | undefined, Editing["select"]] {
  const [{ selection, of }, set] = useState<{ selection?: Selection; of?: Pattern }>({ selection: FIRST_NODE });
  const current = of && of !== pattern ? followed(selection, of, pattern) : selection;
  if (of !== pattern) set({ selection: current, of: pattern });
  return [current, (chosen) => set({ selection: chosen })];
}
