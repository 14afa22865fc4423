import { memo, type ReactElement } from "react";
import { counted, Dot } from "../controls.js";
import type { Found } from "../hooks/use-answer.js";
import { colourOf, type GraphMap } from "../server/graph-map.js";
import type { Cell } from "../server/search.js";
import { collectionIn, labelOf, nameOf } from "./labels.js";

interface Props {
  readonly found: Found;
  readonly map: GraphMap;
  readonly choose: (id: string) => void;
}

export const TableView = memo(function TableView({ found, map, choose }: Props): ReactElement {
  function content(cell: Cell | undefined): ReactElement {
    if (!cell) return <span className="hint">none</span>;
    if ("_id" in cell) {
      return (
        <button className="cell" onClick={() => choose(cell._id)}>
          <Dot colour={colourOf(map, collectionIn(cell._id))} />
          <span>{labelOf(found.vertices.get(cell._id) ?? { ...cell, _document: null })}</span>
        </button>
      );
    }
    const edge = cell.edges.length === 1 ? found.edges.get(cell.edges[0]?._id ?? "") : undefined;
    if (!edge) return <span className="hint">{counted(cell.edges.length, "edge")}</span>;
    return (
      <button className="cell hint" onClick={() => choose(edge._id)}>
        {nameOf(edge)}
      </button>
    );
  }

  return (
    <div className="scroll">
      <table>
        <thead>
          <tr>
            <th aria-label="Number" />
            {found.columns.map(({ key, id }) => (
              <th key={key} scope="col">
                {id}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {found.matches.map((match, row) => (
            <tr key={row}>
              <th scope="row">{row + 1}</th>
              {found.columns.map(({ key }, i) => (
                <td key={key}>{content(match[`c${i}`])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
});
