import type { ReactElement } from "react";
import type { Neighbors } from "../hooks/use-neighbors.js";
import { TYPING_PAUSE, useRequest } from "../hooks/use-request.js";
import type { EdgeCount, EdgeKind } from "../server/neighbors.js";

interface Props {
  readonly id: string;
  readonly neighbors: Neighbors;
  /** Called when edges are asked for, so that the picture can be brought forward. */
  readonly onExpand?: () => void;
}

/** A vertex's edges by collection and direction, with how many of them the picture holds. */
export function NeighborList({ id, neighbors, onExpand }: Props): ReactElement {
  const { graph, isBusy } = neighbors;
  // Arrow keys pass over many vertices, which need no counts.
  const {
    value: counts,
    error,
    isLoading,
  } = useRequest((signal) => neighbors.count(id, signal), [id, graph?.origin], TYPING_PAUSE);
  const expand = (kind?: EdgeKind): void => {
    neighbors.expand(id, kind);
    onExpand?.();
  };

  function item(kind: EdgeCount): ReactElement {
    const { name, direction, count } = kind;
    const [end, way] = direction === "OUTBOUND" ? (["_from", "outgoing"] as const) : (["_to", "incoming"] as const);
    const shown = [...(graph?.edges.values() ?? [])].filter(
      (edge) => edge._collection === name && edge[end] === id,
    ).length;
    const isDone = shown >= count;
    return (
      <li key={`${name} ${way}`} className="row">
        <span>
          {name}, {way}
        </span>
        <span className="hint">
          {shown.toLocaleString("en-US")} of {count.toLocaleString("en-US")}
        </span>
        <button
          aria-label={`More ${way} ${name}`}
          aria-disabled={isBusy || isDone}
          onClick={() => !isDone && expand(kind)}
        >
          More
        </button>
      </li>
    );
  }

  const state = isLoading ? "Counting its edges…" : (error?.message ?? (counts?.length === 0 && "It has no edges."));
  return (
    <div className="neighbors">
      <button aria-disabled={isBusy} onClick={() => expand()}>
        Show neighbours
      </button>
      {state ? <p className="hint">{state}</p> : <ul aria-label="Edges">{counts?.map(item)}</ul>}
    </div>
  );
}
