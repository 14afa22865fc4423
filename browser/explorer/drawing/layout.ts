// Puts a pattern's nodes in columns, by their distance from the first.
import { type DrawnEdge, edgesOf, endOf, nodesOf, type Pattern, type Placed } from "../pattern/model.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Line {
  readonly edge: Placed<DrawnEdge>;
  /** An SVG path from the source's border to the target's. */
  readonly curve: string;
  readonly middle: Point;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly { readonly node: Placed; readonly centre: Point }[];
  readonly lines: readonly Line[];
}

/** The same as in drawing.css. */
export const NODE = { width: 132, height: 80 };
const CELL = { width: 236, height: 128 };
const MARGIN = { x: 16, y: 12 };
const BEND = 84;
const LOOP = 56;

export function layOut(pattern: Pattern): Layout {
  const nodes = nodesOf(pattern);
  const joins = edgesOf(pattern).flatMap((edge) => {
    const [source, target] = [endOf(nodes, edge, "source"), endOf(nodes, edge, "target")];
    return source && target ? [{ edge, source, target }] : [];
  });

  const columns: Placed[][] = [];
  const depths = new Map<Placed, number>();
  for (const root of nodes) {
    if (depths.has(root)) continue;
    const piece = new Map([[root, columns.length]]);
    for (const [node, depth] of piece) {
      depths.set(node, depth);
      (columns[depth] ??= []).push(node);
      for (const { source, target } of joins) {
        const other = source === node ? target : target === node ? source : node;
        if (!piece.has(other)) piece.set(other, depth + 1);
      }
    }
  }

  const pairOf = ({ source, target }: (typeof joins)[number]): string => String([source.key, target.key].sort());
  const loops = Math.max(
    0,
    ...nodes.map((node) => joins.filter(({ source, target }) => source === node && target === node).length),
  );
  const [rows, rowHeight] = [Math.max(1, ...columns.map(({ length }) => length)), CELL.height + loops * LOOP];
  const centreOf = (node: Placed): Point => {
    const depth = depths.get(node) ?? 0;
    const column = columns[depth] ?? [];
    const row = column.indexOf(node) + (rows - column.length) / 2;
    return {
      x: MARGIN.x + NODE.width / 2 + depth * CELL.width,
      y: MARGIN.y + (row + 0.5) * rowHeight + (loops * LOOP) / 2,
    };
  };

  const lines = joins.map((join): Line => {
    const { edge, source, target } = join;
    const siblings = joins.filter((other) => pairOf(other) === pairOf(join));
    const place = siblings.indexOf(join);
    if (source === target) return { edge, ...loop(centreOf(source), place) };
    const [from, to] = [centreOf(source), centreOf(target)];
    // A straight line would run behind the nodes between two of one column.
    const detour = from.x === to.x && Math.abs(from.y - to.y) > rowHeight ? 3 : 0;
    const side = source.key < target.key ? 1 : -1;
    return { edge, ...arc(from, to, side * BEND * (place - (siblings.length - 1) / 2 + detour)) };
  });
  return {
    width: 2 * MARGIN.x + NODE.width + (columns.length - 1) * CELL.width,
    height: 2 * MARGIN.y + rows * rowHeight,
    nodes: nodes.map((node) => ({ node, centre: centreOf(node) })),
    lines,
  };
}

function arc(from: Point, to: Point, bend: number): Omit<Line, "edge"> {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = bend / Math.hypot(dx, dy);
  const control = { x: from.x + dx / 2 + dy * share, y: from.y + dy / 2 - dx * share };
  const [start, end] = [borderOf(from, control), borderOf(to, control)];
  const middle = { x: (start.x + end.x) / 4 + control.x / 2, y: (start.y + end.y) / 4 + control.y / 2 };
  return { curve: `M${start.x} ${start.y} Q${control.x} ${control.y} ${end.x} ${end.y}`, middle };
}

function borderOf(centre: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const share = Math.min((NODE.width / 2 + 3) / Math.abs(dx), (NODE.height / 2 + 3) / Math.abs(dy));
  return { x: centre.x + dx * share, y: centre.y + dy * share };
}

function loop({ x, y }: Point, place: number): Omit<Line, "edge"> {
  const [top, rise, half] = [y - NODE.height / 2 - 3, (place + 1) * LOOP, 44 + 12 * place];
  const curve = `M${x - half} ${top} C${x - 2 * half} ${top - rise} ${x + 2 * half} ${top - rise} ${x + half} ${top}`;
  return { curve, middle: { x, y: top - 0.75 * rise } };
}
