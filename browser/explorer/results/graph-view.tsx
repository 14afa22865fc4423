import cytoscape, { type Core, type ElementDefinition } from "cytoscape";
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { counted, Dot } from "../controls.js";
import type { Point } from "../drawing/layout.js";
import type { Shown } from "../hooks/use-answer.js";
import { useRequest } from "../hooks/use-request.js";
import { colourOf, type GraphMap } from "../server/graph-map.js";
import { download } from "./download.js";
import { spread } from "./force-layout.js";
import { graphStyle, themeColour } from "./graph-style.js";
import { collectionIn, labelOf, nameOf } from "./labels.js";

interface Props {
  readonly found: Shown;
  readonly map: GraphMap;
  readonly isDark: boolean;
  readonly chosen: string | undefined;
  readonly choose: (id: string | undefined) => void;
  readonly expand: (id: string) => void;
}

// With an element of this id on the page, Cytoscape adds no <style>, which the page's policy would refuse.
document.head.append(Object.assign(document.createElement("meta"), { id: "__________cytoscape_stylesheet" }));

const LONGEST_LABEL = 44;
/** More vertices than this are first seen from afar. */
const CROWD = 150;
const PNG_SIDE = 4096;
const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

function elementsOf(
  { vertices, edges }: Shown,
  places: ReadonlyMap<string, Point>,
  map: GraphMap,
): ElementDefinition[] {
  const degrees = new Map<string, number>();
  for (const { _from, _to } of edges.values())
    for (const id of [_from, _to]) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  const nodes = [...vertices].map(([id, vertex]) => {
    const whole = labelOf(vertex);
    const label = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL - 1)}…` : whole;
    const size = Math.min(64, (vertices.size > CROWD ? 28 : 14) + 4 * Math.sqrt(degrees.get(id) ?? 0));
    return { data: { id, label, size, colour: colourOf(map, collectionIn(id)) }, position: places.get(id) };
  });
  const lines = [...edges].map(([id, edge]) => ({
    data: { id, source: edge._from, target: edge._to, label: nameOf(edge), isInferred: edge._collection === null },
  }));
  return [...nodes, ...lines];
}

function fit(graph: Core): void {
  graph.fit(undefined, 36);
  if (graph.zoom() > 1) graph.zoom(1).center();
}

function savePng(graph: Core): void {
  const { w, h } = graph.elements().boundingBox();
  const scale = Math.min(2, PNG_SIDE / Math.max(w, h));
  download("graph.png", graph.png({ output: "blob", full: true, scale, bg: themeColour("surface") }));
}

export function GraphView({ found, map, isDark, chosen, choose, expand }: Props): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const [graph, setGraph] = useState<Core>();
  const handlers = useRef({ choose, expand });
  handlers.current = { choose, expand };

  useEffect(() => {
    const made = cytoscape({
      container: container.current,
      minZoom: 0.02,
      maxZoom: 3,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    made.on("tap", ({ target }) =>
      handlers.current.choose(target === made ? undefined : (target as cytoscape.Singular).id()),
    );
    made.on("dbltap", "node", ({ target }) => handlers.current.expand((target as cytoscape.Singular).id()));
    setGraph(made);
    return () => made.destroy();
  }, []);

  const drawn = useRef<object>();
  const { isLoading } = useRequest(
    async (signal) => {
      if (!graph) return;
      const before = drawn.current === found.origin ? graph.nodes() : graph.collection().nodes();
      const known = new Map(before.map((node) => [node.id(), { ...node.position() }]));
      const places = await spread(found, known, Math.sqrt(graph.width() / Math.max(1, graph.height())) || 1, signal);
      graph.batch(() => {
        graph.elements().remove();
        graph.add(elementsOf(found, places, map));
      });
      drawn.current = found.origin;
      fit(graph.resize());
    },
    [graph, found, map],
  );
  useEffect(() => void graph?.style(graphStyle(found.edges.size)), [graph, found, isDark]);
  useEffect(() => {
    const element = graph?.getElementById(chosen ?? "").addClass("chosen");
    return () => void element?.removeClass("chosen");
  }, [graph, chosen, isLoading]);

  const zoomBy = (factor: number): void =>
    void graph?.zoom({
      level: graph.zoom() * factor,
      renderedPosition: { x: graph.width() / 2, y: graph.height() / 2 },
    });
  function onKey(event: KeyboardEvent): void {
    const ids = [...found.vertices.keys()];
    const step = STEPS[event.key];
    if (event.key === "Enter" && chosen && found.vertices.has(chosen)) expand(chosen);
    if (step === undefined) return;
    event.preventDefault();
    const id = ids.at((Math.max(ids.indexOf(chosen ?? ""), step < 0 ? 0 : -1) + step) % ids.length) as string;
    choose(id);
    graph?.center(graph.getElementById(id));
  }

  const size = `${counted(found.vertices.size, "vertex", "vertices")} and ${counted(found.edges.size, "edge")}`;
  const collections = [...new Set([...found.vertices.keys()].map(collectionIn))].sort();
  return (
    <div className="graph">
      <div
        ref={container}
        className="picture"
        role="application"
        tabIndex={0}
        aria-busy={isLoading}
        aria-label={`Graph of ${size}. Arrow keys choose a vertex, and Enter shows its neighbours.`}
        onKeyDown={onKey}
      />
      <div className="legend">
        {collections.map((name) => (
          <span key={name} className="row">
            <Dot colour={colourOf(map, name)} /> {name}
          </span>
        ))}
        <span className="hint">{isLoading ? "Laying out…" : size}</span>
      </div>
      <div className="tools">
        <button aria-label="Zoom out" onClick={() => zoomBy(1 / 1.4)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => zoomBy(1.4)}>
          +
        </button>
        <button onClick={() => graph && fit(graph)}>Fit</button>
        <button disabled={isLoading} onClick={() => graph && savePng(graph)}>
          Save PNG
        </button>
      </div>
    </div>
  );
}
