// Either-or conditions, which stand in a node's or an edge's `where`.
import { appended } from "./edits.js";
import { changed, type Condition, isObject, listIn, type Path, type Pattern, type Placed } from "./model.js";
import { withoutEntry } from "./references.js";

/** Conditions of which one must hold. */
export interface Either {
  /** The path of its `or`. */
  readonly path: Path;
  readonly conditions: readonly Condition[];
}

function conditionIn(filter: unknown): Condition | undefined {
  if (!isObject(filter) || Object.keys(filter).length > 1) return undefined;
  const [only, ...more] = listIn(filter.userData);
  return isObject(only) && typeof only.attribute === "string" && more.length === 0 ? only : undefined;
}

/** The `or`s that a form can show: those of single conditions, in `where` itself or in its `and`. */
export function eithersOf({ path, value: { where } }: Placed): Either[] {
  const at = (filter: unknown, ...steps: Path): Either[] => {
    const conditions = listIn(isObject(filter) && filter.or).map(conditionIn);
    const isPlain = conditions.length > 0 && conditions.every((each) => each !== undefined);
    return isPlain ? [{ path: [...path, "where", ...steps, "or"], conditions }] : [];
  };
  return [...at(where), ...listIn(isObject(where) && where.and).flatMap((filter, i) => at(filter, "and", i))];
}

/** Whether `where` holds more than the form shows. */
export function hasOtherFilters(element: Placed): boolean {
  const { and, ...rest } = isObject(element.value.where) ? element.value.where : { and: [] };
  return [rest, ...listIn(and)].flatMap((filter) => Object.keys(filter ?? {})).length > eithersOf(element).length;
}

export const pathOfAlternative = ({ path }: Either, i: number): Path => [...path, i, "userData", 0];

/** The paths of all conditions that the form shows. */
export function rowPathsOf(element: Placed): Path[] {
  return [
    ...(element.value.userData ?? []).map((_, i) => [...element.path, "userData", i]),
    ...eithersOf(element).flatMap((either) => either.conditions.map((_, i) => pathOfAlternative(either, i))),
  ];
}

/** Under `or`, the server takes `""` for a value. Without one, it asks for it. */
export const asAlternative = (condition: Condition): Condition =>
  changed(condition, ["value"], (value) => (value === "" ? undefined : value));

export const filterOf = (condition: Condition): object => ({ userData: [asAlternative(condition)] });

/** Turns an element's condition into the first of two alternatives. */
export function withEither(pattern: Pattern, element: Placed, i: number, other: Condition): Pattern {
  const or = [element.value.userData?.[i] as Condition, other].map(filterOf);
  return appended(withoutEntry(pattern, [...element.path, "userData", i]), [...element.path, "where", "and"], { or });
}

/** The last alternative that is left becomes a plain condition again. */
export function withoutAlternative(pattern: Pattern, element: Placed, either: Either, i: number): Pattern {
  const left = either.conditions.toSpliced(i, 1);
  if (left.length > 1) return changed(pattern, [...either.path, i], () => undefined);
  let rest = changed(pattern, either.path, () => undefined);
  for (let end = either.path.length - 1; end > element.path.length; end--)
    rest = changed(rest, either.path.slice(0, end), (old) => (Object.keys(old ?? {}).length > 0 ? old : undefined));
  return appended(
    rest,
    [...element.path, "userData"],
    ...left.map((each) => (each.values ? each : { value: "", ...each })),
  );
}
