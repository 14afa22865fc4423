import { type ReactElement, useEffect, useMemo, useState } from "react";
import { Canvas } from "../drawing/canvas.js";
import { Inspector } from "../drawing/inspector.js";
import { FIRST_NODE, useSelection } from "../drawing/selection.js";
import { useAnswer } from "../hooks/use-answer.js";
import { useDrawing } from "../hooks/use-drawing.js";
import { withNode } from "../pattern/edits.js";
import { EMPTY, examplesFor } from "../pattern/examples.js";
import { fragmentOf } from "../pattern/link.js";
import { nodesOf, type Pattern } from "../pattern/model.js";
import { Results } from "../results/results.js";
import type { Api } from "../server/api.js";
import type { GraphMap } from "../server/graph-map.js";
import { MapPanel } from "./map-panel.js";

interface Props {
  readonly api: Api;
  readonly map: GraphMap;
  readonly isDemo: boolean;
  readonly isDark: boolean;
}

export function Workspace({ api, map, isDemo, isDark }: Props): ReactElement {
  const examples = useMemo(() => examplesFor(map, isDemo), [map, isDemo]);
  const {
    present: pattern,
    change,
    undo,
    redo,
    linkProblem,
    dismissLinkProblem,
  } = useDrawing(examples[0]?.pattern ?? EMPTY);
  const [selection, select] = useSelection(pattern);
  const [isLarge, setLarge] = useState(false);
  const answer = useAnswer(api, pattern, isLarge);

  // An example suits one role, so the next caller gets an example of their own.
  useEffect(
    () => () => {
      const offered = [examples[0]?.pattern ?? EMPTY, ...examples.map((each) => each.pattern)];
      if (offered.map(fragmentOf).includes(location.hash)) history.replaceState(null, "", "#");
    },
    [examples],
  );

  const replace = (next: Pattern): void => {
    change(next);
    select(FIRST_NODE);
  };
  const add = (collection: string): void => {
    const added = withNode(pattern, collection);
    change(added.pattern);
    select({ key: added.node.key });
  };
  const editing = { api, pattern, map, edit: change, remarks: answer.remarks, selection, select };

  return (
    <main className="workspace">
      <MapPanel map={map} examples={examples} onAdd={add} onExample={(example) => replace(example.pattern)} />
      <section className="drawing" aria-label="Pattern">
        <div className="bar">
          <h2>Pattern</h2>
          <button className="quiet" disabled={!undo} onClick={undo}>
            Undo
          </button>
          <button className="quiet" disabled={!redo} onClick={redo}>
            Redo
          </button>
          <button className="quiet" disabled={nodesOf(pattern).length === 0} onClick={() => replace(EMPTY)}>
            Clear
          </button>
        </div>
        {linkProblem && (
          <p className="remark problem row" role="alert">
            {linkProblem}
            <button className="quiet" onClick={dismissLinkProblem}>
              Dismiss
            </button>
          </p>
        )}
        <Canvas {...editing} />
      </section>
      <Inspector {...editing} />
      <Results
        api={api}
        map={map}
        pattern={pattern}
        edit={change}
        answer={answer}
        isDark={isDark}
        isLarge={isLarge}
        setLarge={setLarge}
      />
    </main>
  );
}
