import { useMemo, useState } from "react";
import type { Pattern } from "../pattern/model.js";
import type { Api } from "../server/api.js";
import {
  fetchNeighbors,
  fetchPage,
  fetchTotal,
  type Graph,
  merged,
  MOST_NEIGHBORS,
  type Page,
  type Remark,
  remarksOf,
  type Subgraph,
} from "../server/search.js";
import { type Request, TYPING_PAUSE, useRequest } from "./use-request.js";

/** What the picture shows. */
export interface Shown extends Graph {
  /** The same until the question is asked again. */
  readonly origin: object;
}

/** All that has been loaded for one pattern: its pages so far, and the neighbours that were asked for. */
export interface Found extends Shown {
  readonly pattern: Pattern;
  readonly matches: Page["matches"];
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
        pattern: origin.pattern,
        matches: pages.flatMap(({ matches }) => matches),
        ...merged(graphs),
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
