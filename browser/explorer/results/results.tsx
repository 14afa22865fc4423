import { type ReactElement, useState } from "react";
import { Choice, counted, Failure, Notice } from "../controls.js";
import type { Answer } from "../hooks/use-answer.js";
import { useNeighbors } from "../hooks/use-neighbors.js";
import { type Edit, looseNodeOf } from "../pattern/edits.js";
import type { Pattern } from "../pattern/model.js";
import type { Api } from "../server/api.js";
import type { GraphMap } from "../server/graph-map.js";
import { Tabs } from "../tabs.js";
import { AqlView, GraphqlView } from "./code-views.js";
import { GraphOrTable } from "./graph-or-table.js";
import { JsonView } from "./json-view.js";
import { Arrangement } from "./arrangement.js";
import { MatchTable, type TableSettings } from "./match-table.js";

interface Props {
  readonly api: Api;
  readonly map: GraphMap;
  readonly pattern: Pattern;
  readonly edit: Edit;
  readonly answer: Answer;
  readonly isDark: boolean;
  readonly isLarge: boolean;
  readonly setLarge: (isLarge: boolean) => void;
}

const TABS = ["Graph", "Table", "JSON", "GraphQL", "AQL"] as const;
type Tab = (typeof TABS)[number];

const PAGE_SIZES = [
  ["usual", "Small pages"],
  ["large", "Large pages"],
] as const;

function summaryOf({ value, total, isLoading, error }: Answer): string {
  if (isLoading) return "Searching…";
  if (!value || error) return "";
  const shown = value.matches.length;
  if (total.isLoading) return `${counted(shown, "match", "matches")}, counting…`;
  if (total.value === undefined) return `${counted(shown, "match", "matches")} so far; the count failed`;
  const all = counted(total.value, "match", "matches");
  return total.value > shown ? `${shown.toLocaleString("en-US")} of ${all}` : all;
}

export function Results({ api, map, pattern, edit, answer, isDark, isLarge, setLarge }: Props): ReactElement {
  const [tab, setTab] = useState<Tab>("Graph");
  const [chosen, choose] = useState<string>();
  const [settings, setSettings] = useState<TableSettings>({ shown: {}, groupBy: "" });
  const { value: found, error, isLoading, loadMore } = answer;
  const neighbors = useNeighbors(api, map, found);

  function content(): ReactElement {
    if (tab === "JSON") return <JsonView pattern={pattern} edit={edit} answer={answer} />;
    if (!pattern.nodes?.length) return <Notice title="Matches appear here as you draw" />;
    if (tab === "GraphQL") return <GraphqlView api={api} pattern={pattern} />;
    if (tab === "AQL") return <AqlView api={api} pattern={pattern} />;
    const loose = error && answer.remarks.length > 0 && looseNodeOf(pattern);
    if (loose) {
      return (
        <Notice title={`“${loose.id}” is not joined to anything yet`}>
          <p>Select it and choose an edge, or drag it onto another node.</p>
        </Notice>
      );
    }
    if (error) return <Failure error={error} retry={answer.retry} />;
    if (!found) return <Notice title="Searching…" />;
    if (found.matches.length === 0) {
      return (
        <Notice title="Nothing in the graph looks like this">
          {answer.remarks.map(({ message }, i) => (
            <p key={i}>{message}</p>
          ))}
          <p>Loosen a condition, or allow more hops.</p>
        </Notice>
      );
    }
    return (
      <GraphOrTable
        {...{ tab, setTab, neighbors, found, map, isDark, chosen, choose }}
        table={<MatchTable {...{ api, map, pattern, edit, found, settings, setSettings, choose }} />}
      />
    );
  }

  return (
    <section className="results" aria-label="Results">
      <div className="bar">
        <Tabs label="View" tabs={TABS} tab={tab} setTab={setTab} />
        <span className="hint" role="status">
          {answer.note ?? neighbors.note}
        </span>
        <output aria-label="Total">{summaryOf(answer)}</output>
        {(loadMore ?? isLarge) && (
          <Choice
            label="Page size"
            value={isLarge ? "large" : "usual"}
            options={PAGE_SIZES}
            onChange={(size) => setLarge(size === "large")}
          />
        )}
        {loadMore && (
          <button aria-disabled={answer.isExtending} disabled={isLoading} onClick={loadMore}>
            Load more
          </button>
        )}
      </div>
      <Arrangement pattern={pattern} edit={edit} />
      <div className="panel" role="tabpanel" aria-label={tab} aria-busy={isLoading && tab !== "JSON"}>
        {content()}
      </div>
    </section>
  );
}
