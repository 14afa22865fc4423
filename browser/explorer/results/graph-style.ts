import type { StylesheetJson } from "cytoscape";

const FEW_EDGES = 60;

/** A canvas does not follow the style sheet, so it is given the theme's colours. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function graphStyle(edgeCount: number): StylesheetJson {
  const [text, muted, line, surface, accent] = ["text", "muted", "line", "surface", "accent"].map(themeColour);
  const isSparse = edgeCount <= FEW_EDGES;
  const lettering = {
    "font-family": "Inter, system-ui, sans-serif",
    "min-zoomed-font-size": 6,
    "text-background-color": surface,
    "text-background-opacity": 0.85,
    "text-background-padding": "1px",
  };
  return [
    {
      selector: "node",
      style: {
        ...lettering,
        label: "data(label)",
        color: text,
        "background-color": "data(colour)",
        width: "data(size)",
        height: "data(size)",
        "font-size": 12,
        "text-valign": "bottom",
        "text-margin-y": 5,
        "text-wrap": "wrap",
        "text-max-width": "124px",
      },
    },
    {
      selector: "edge",
      style: {
        ...lettering,
        label: isSparse ? "data(label)" : "",
        color: muted,
        "font-size": 10,
        "text-rotation": "autorotate",
        width: isSparse ? 1.4 : 2.2,
        "curve-style": "bezier",
        "line-color": line,
        "target-arrow-color": line,
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.9,
      },
    },
    { selector: "edge[?isInferred]", style: { "line-style": "dashed" } },
    { selector: "node.chosen", style: { "outline-color": accent, "outline-width": 2, "outline-offset": 3 } },
    {
      selector: "edge.chosen",
      style: { label: "data(label)", "line-color": accent, "target-arrow-color": accent, width: 3 },
    },
  ];
}
