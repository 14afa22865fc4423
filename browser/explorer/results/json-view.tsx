import { type ReactElement, useState } from "react";
import { CopyButton } from "../controls.js";
import type { Edit } from "../pattern/edits.js";
import type { Pattern } from "../pattern/model.js";
import { readPattern } from "../pattern/read-json.js";
import type { Remark } from "../server/search.js";

interface Props {
  readonly pattern: Pattern;
  readonly edit: Edit;
  readonly remarks: readonly Remark[];
}

export function JsonView({ pattern, edit, remarks }: Props): ReactElement {
  // The text stays as it was typed for as long as the drawing is the one that it gave, or that it failed to replace.
  const [draft, setDraft] = useState<{ text: string; of: Pattern; problem?: string }>();
  const { text, problem } =
    draft?.of === pattern ? draft : { text: JSON.stringify(pattern, null, 2), problem: undefined };

  function onChange(typed: string): void {
    try {
      const read = readPattern(typed);
      setDraft({ text: typed, of: read });
      edit(read, "json");
    } catch (error) {
      setDraft({ text: typed, of: pattern, problem: (error as Error).message });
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
          <p className="remark problem">{problem} The drawing is as it was.</p>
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
