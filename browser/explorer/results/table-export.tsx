import { type ReactElement, useEffect, useState } from "react";
import { csvRow, type Field, tsvRow } from "../../../src/cli/export/csv-row.js";
import { CopyButton, counted } from "../controls.js";
import { download } from "./download.js";

type Fields = readonly (readonly Field[])[];

interface Props {
  readonly titles: readonly string[];
  /** The rows on the screen. */
  readonly shown: () => Fields;
  /** All rows, a page at a time. */
  readonly pages: (signal: AbortSignal) => AsyncIterable<Fields> | Iterable<Fields>;
}

/** Without this mark, Excel does not read a file as UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

export function TableExport({ titles, shown, pages }: Props): ReactElement {
  const [saving, setSaving] = useState<AbortController>();
  const [count, setCount] = useState(0);
  const [problem, setProblem] = useState<string>();
  useEffect(() => () => saving?.abort(), [saving]);

  async function save(): Promise<void> {
    const controller = new AbortController();
    setSaving(controller);
    setCount(0);
    setProblem(undefined);
    try {
      const parts = [BYTE_ORDER_MARK, csvRow(titles)];
      for await (const rows of pages(controller.signal)) {
        parts.push(rows.map(csvRow).join(""));
        setCount((before) => before + rows.length);
      }
      download("results.csv", new Blob(parts, { type: "text/csv" }));
    } catch (error) {
      if (!controller.signal.aborted) setProblem((error as Error).message);
    }
    setSaving(undefined);
  }

  return (
    <>
      <CopyButton text={() => [titles, ...shown()].map(tsvRow).join("")}>Copy rows</CopyButton>
      <button onClick={() => (saving ? saving.abort() : void save())}>
        {saving ? `Stop saving (${counted(count, "row")})` : "Save CSV"}
      </button>
      {problem && (
        <p className="remark problem" role="alert">
          Nothing was saved. {problem}
        </p>
      )}
    </>
  );
}
