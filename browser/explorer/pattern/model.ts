// The drawing is the pattern's JSON itself, so whatever the forms do not know of stays in it.
export type Json = Readonly<Record<string, unknown>>;
export type Path = readonly (string | number)[];

export interface Condition extends Json {
  readonly attribute?: string | null;
}

export interface Element extends Json {
  readonly id: string | number;
  readonly userData?: readonly Condition[] | null;
}

export interface DrawnEdge extends Element {
  readonly source: string | number;
  readonly target: string | number;
}

export interface Block extends Json {
  readonly nodes?: readonly Element[] | null;
  readonly edges?: readonly DrawnEdge[] | null;
}

/** What `graphDataQuery` takes. */
export type Pattern = Block;

export const PART_LISTS = ["optional", "absent", "present", "counts"] as const;
export type Role = "main" | (typeof PART_LISTS)[number];

export interface PlacedBlock {
  readonly path: Path;
  readonly role: Role;
  readonly value: Block;
}

/** A node or an edge, and where it stands in the pattern. */
export interface Placed<Value extends Element = Element> {
  readonly kind: "nodes" | "edges";
  readonly id: string;
  /** Its path with dots, as the server writes it. */
  readonly key: string;
  readonly path: Path;
  readonly block: PlacedBlock;
  readonly value: Value;
}

export const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const listIn = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

export function blocksOf(pattern: Pattern): PlacedBlock[] {
  const parts = PART_LISTS.flatMap((role) =>
    listIn(pattern[role]).map((entry, i): PlacedBlock => {
      if (role !== "counts") return { path: [role, i], role, value: entry as Block };
      return { path: [role, i, "part"], role, value: (entry as { part: Block } | null)?.part as Block };
    }),
  );
  return [{ path: [], role: "main", value: pattern }, ...parts];
}

function placed<Value extends Element>(pattern: Pattern, kind: Placed["kind"]): Placed<Value>[] {
  return blocksOf(pattern).flatMap((block) =>
    (block.value[kind] ?? []).map((value, i) => {
      const path = [...block.path, kind, i];
      return { kind, id: String(value.id), key: path.join("."), path, block, value: value as Value };
    }),
  );
}

export const nodesOf = (pattern: Pattern): Placed[] => placed(pattern, "nodes");
export const edgesOf = (pattern: Pattern): Placed<DrawnEdge>[] => placed(pattern, "edges");

export const isSameBlock = (one: Placed, other: Placed): boolean => String(one.block.path) === String(other.block.path);

/** An edge's end is a node of its own part, or else of the main pattern. */
export function endOf(nodes: readonly Placed[], edge: Placed<DrawnEdge>, end: "source" | "target"): Placed | undefined {
  const named = nodes.filter(({ id }) => id === String(edge.value[end]));
  return named.find((node) => isSameBlock(node, edge)) ?? named.find(({ block }) => block.role === "main");
}

/** None means any. */
export function collectionsOf({ kind, value }: Placed): string[] {
  const given = kind === "nodes" ? (value.collections ?? value.collection) : (value.names ?? value.name);
  return [given].flat().filter((name) => typeof name === "string");
}

export function hopsOf({ minHops, maxHops }: Element): { min: number; max: number } {
  const min = typeof minHops === "number" ? minHops : 1;
  return { min, max: typeof maxHops === "number" ? maxHops : Math.max(1, min) };
}

/** A copy in which the value at `path` is changed. To give `undefined` removes it. */
export function changed<Value>(value: Value, path: Path, change: (old: unknown) => unknown): Value {
  const [step, ...rest] = path;
  if (step === undefined) return change(value) as Value;
  const inner = changed((value as Json | undefined)?.[step], rest, change);
  if (typeof step === "number")
    return listIn(value).toSpliced(step, 1, ...(inner === undefined ? [] : [inner])) as Value;
  const copy: Record<string, unknown> = { ...(value as Json), [step]: inner };
  if (inner === undefined) delete copy[step];
  return copy as Value;
}
