import { useMemo, useState } from "react";
import type { Pattern, Placed } from "../pattern/model.js";
import type { Api } from "../server/api.js";
import {
  columnsOf,
  type Edge,
  fetchNeighbors,
  fetchPage,
  fetchTotal,
  MOST_NEIGHBORS,
  type Page,
  type Remark,
  remarksOf,
  type Subgraph,
  type Vertex,
} from "../server/search.js";
import { type Request, TYPING_PAUSE, useRequest } from "./use-request.js";

/** All that has been loaded for one pattern: its pages so far, and the neighbours that were asked for. */
export interface Found {
  /** The same until the pattern is run again. */
  readonly origin: object;
  readonly columns: readonly Placed[];
  readonly matches: Page["matches"];
  readonly vertices: ReadonlyMap<string, Vertex>;
  readonly edges: ReadonlyMap<string, Edge>;
}

export interface Answer extends Request<Found> {
  readonly total: Request<number>;
  readonly remarks: readonly Remark[];
  /** How the latest `loadMore` or `expand` ended, if that needs saying. */
  readonly note?: string;
  readonly isExtending: boolean;
  readonly loadMore?: () => void;
  readonly expand: (id: string) => void;
  readonly retry: () => void;
}

interface Extension {
  readonly origin?: object;
  readonly pages: readonly Page[];
  readonly graphs: readonly Subgraph[];
  readonly note?: string;
  readonly isBusy?: boolean;
}

const NONE: Extension = { pages: [], graphs: [] };

const byId = <Each extends Vertex>(all: readonly Each[]): Map<string, Each> =>
  new Map(all.map((each) => [each._id, each]));

export function useAnswer(api: Api, pattern: Pattern, isLarge: boolean): Answer {
  const [attempt, setAttempt] = useState(0);
  const isEmpty = !pattern.nodes?.length;
  const first = useRequest(
    (signal) =>
      isEmpty ? undefined : fetchPage(api, pattern, isLarge, null, signal).then((page) => ({ pattern, page })),
    [api, pattern, isLarge, attempt],
    TYPING_PAUSE,
  );
  const origin = first.value;
  // Counting can take far longer than a page, so it follows in a request of its own.
  const total = useRequest(
    (signal) =>
      origin &&
      (origin.page.pageInfo.hasNextPage
        ? fetchTotal(api, origin.pattern, signal)
        : Promise.resolve(origin.page.matches.length)),
    [origin],
  );

  const [latest, setExtension] = useState(NONE);
  const extension = latest.origin === origin ? latest : NONE;
  const pages = origin ? [origin.page, ...extension.pages] : [];
  const value = useMemo((): Found | undefined => {
    const graphs = [...pages.map(({ graph }) => graph), ...extension.graphs];
    return (
      origin && {
        origin,
        columns: columnsOf(origin.pattern),
        matches: pages.flatMap(({ matches }) => matches),
        vertices: byId(graphs.flatMap(({ vertices }) => vertices)),
        edges: byId(graphs.flatMap(({ edges }) => edges)),
      }
    );
  }, [origin, extension.pages, extension.graphs]);

  function extend(load: () => Promise<Partial<Extension>>): void {
    if (extension.isBusy) return;
    const started = { ...extension, origin, note: undefined };
    const finish = (outcome: Partial<Extension>): void =>
      setExtension((now) => (now.origin === origin ? { ...started, ...outcome } : now));
    setExtension({ ...started, isBusy: true });
    load().then(finish, (error: Error) => finish({ note: error.message }));
  }
  const end = pages.at(-1)?.pageInfo;
  const loadMore = (): void =>
    extend(async () => ({
      pages: [...extension.pages, await fetchPage(api, origin?.pattern ?? pattern, isLarge, end?.endCursor ?? null)],
    }));
  const expand = (id: string): void =>
    extend(async () => {
      const graph = await fetchNeighbors(api, id);
      const isCut = graph.edges.length === MOST_NEIGHBORS;
      const isNews = graph.edges.some(({ _id }) => !value?.edges.has(_id));
      const note = isCut
        ? `At most ${MOST_NEIGHBORS} edges of a vertex are shown.`
        : isNews
          ? undefined
          : "All its neighbours are shown.";
      return { graphs: [...extension.graphs, graph], note };
    });

  return {
    ...first,
    value,
    total,
    remarks: remarksOf(first.error, first.isLoading ? undefined : origin?.page),
    note: extension.note,
    isExtending: extension.isBusy === true,
    loadMore: end?.hasNextPage ? loadMore : undefined,
    expand,
    retry: () => setAttempt(attempt + 1),
  };
}
