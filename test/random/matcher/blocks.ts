import type { Part } from "./input.js";

/** The block and its optional descendants, depth first: those whose ids a match binds. */
export const bindingBlocks = (block: Part): Part[] => [block, ...(block.optional ?? []).flatMap(bindingBlocks)];

export function partsOf({ optional = [], present = [], absent = [], counts = [] }: Part): Part[] {
  return [...optional, ...present, ...absent, ...counts.map(({ part }) => part)];
}

export const allBlocks = (block: Part): Part[] => [block, ...partsOf(block).flatMap(allBlocks)];

/** The nodes, edges and counts that a match of the block can bind. */
export function boundBy(block: Part) {
  const blocks = bindingBlocks(block);
  return {
    nodes: blocks.flatMap(({ nodes = [] }) => nodes),
    edges: blocks.flatMap(({ edges = [] }) => edges),
    counts: blocks.flatMap(({ counts = [] }) => counts),
  };
}
