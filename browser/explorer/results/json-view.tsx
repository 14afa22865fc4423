import { type ReactElement, useEffect, useState } from "react";
import { CopyButton } from "../controls.js";
import type { Answer } from "../hooks/use-answer.js";
import type { Edit } from "../pattern/edits.js";
import type { Pattern } from "../pattern/model.js";
import { readPattern } from "../pattern/read-json.js";

interface Props {
  readonly pattern: Pattern;
  readonly edit: Edit;
  readonly answer: Answer;
}

interface Draft {
  readonly text: string;
  /** The drawing that the text gave. A text with a problem gave none. */
  readonly of?: Pattern;
  readonly problem?: string;
}

/** The draft outlives the view, so that a look at another tab costs no text. */
let lastDraft: Draft | undefined;

export function JsonView({ pattern, edit, answer: { remarks, error, retry } }: Props): ReactElement {
  const [draft, setDraft] = useState(lastDraft);
  useEffect(() => void (lastDraft = draft), [draft]);
  // A text stays as it was typed while the drawing is the one that it gave, or until its mistake is mended or discarded.
  const { text, problem } =
    draft && (draft.problem !== undefined || draft.of === pattern)
      ? draft
      : { text: JSON.stringify(pattern, null, 2), problem: undefined };

  function onChange(typed: string): void {
    try {
      const read = readPattern(typed);
      setDraft({ text: typed, of: read });
      edit(read, "json");
    } catch (error) {
      setDraft({ text: typed, problem: (error as Error).message });
    }
  }

  return (
    <div className="json">
      <div className="row">
        <p className="hint">Edit it here, or paste a pattern or CAG’s graph_data. The drawing follows.</p>
        <CopyButton text={() => text}>Copy</CopyButton>
      </div>
      <textarea
        aria-label="The pattern as JSON"
        aria-invalid={problem !== undefined}
        spellCheck={false}
        value={text}
        onChange={({ target }) => onChange(target.value)}
      />
      <div role="alert" className="remarks">
        {problem ? (
          <p className="remark problem row">
            {problem} The drawing does not follow this text.
            <button onClick={() => setDraft(undefined)}>Discard the text</button>
          </p>
        ) : error && remarks.length === 0 ? (
          <p className="remark problem row">
            {error.message}
            <button onClick={retry}>Try again</button>
          </p>
        ) : (
          remarks.map(({ level, path, message }, i) => (
            <p key={i} className={`remark ${level}`}>
              {path && <code>{path}</code>} {message}
            </p>
          ))
        )}
      </div>
    </div>
  );
}
