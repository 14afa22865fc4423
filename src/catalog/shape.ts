import { type AttributePath, isJsonObject, type JsonObject } from "./attribute-path.js";

/** What the values of an attribute look like. Null fits every shape. */
export type Shape =
  | { readonly kind: "string" | "date" | "datetime" | "number" | "integer" | "boolean" | "mixed" }
  | { readonly kind: "list"; readonly of: Shape }
  | { readonly kind: "object"; readonly attributes: readonly Attribute[] };

export interface Attribute {
  readonly name: string;
  readonly shape: Shape;
}

export const MIXED: Shape = { kind: "mixed" };

// Past these, an object is more likely a map or a tree than a record, and is served as JSON.
const DEEPEST = 6;
const WIDEST = 200;

const DATE = /^\d{4}-\d{2}-\d{2}$/;
const DATE_WITH_OR_WITHOUT_TIME = /^\d{4}-\d{2}-\d{2}($|[T ]\d{2}:\d{2})/;

/** By code unit, so that the order is the same on every machine. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** The attributes of these objects, whatever their order. */
export function inferAttributes(objects: readonly JsonObject[], depth = 0): Attribute[] {
  const valuesByName = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const [name, value] of Object.entries(object)) {
      const values = valuesByName.get(name);
      if (values) values.push(value);
      else valuesByName.set(name, [value]);
    }
  }
  return [...valuesByName].map(([name, values]) => ({ name, shape: inferShape(values, depth) })).sort(byName);
}

function inferShape(found: readonly unknown[], depth: number): Shape {
  const values = found.filter((value) => value !== null);
  if (values.length === 0 || depth > DEEPEST) return MIXED;
  if (values.every((value) => typeof value === "number")) return { kind: "number" };
  if (values.every((value) => typeof value === "boolean")) return { kind: "boolean" };
  if (values.every((value) => typeof value === "string")) {
    if (values.every((value) => DATE.test(value))) return { kind: "date" };
    return { kind: values.every((value) => DATE_WITH_OR_WITHOUT_TIME.test(value)) ? "datetime" : "string" };
  }
  if (values.every((value) => Array.isArray(value))) return { kind: "list", of: inferShape(values.flat(), depth + 1) };
  if (!values.every(isJsonObject)) return MIXED;
  const attributes = inferAttributes(values, depth + 1);
  return attributes.length === 0 || attributes.length > WIDEST ? MIXED : { kind: "object", attributes };
}

/** Undefined where the attribute is unknown. Anything may lie below a mixed value. */
export function shapeAt(attributes: readonly Attribute[], [name, ...rest]: AttributePath): Shape | undefined {
  const shape = attributes.find((attribute) => attribute.name === name)?.shape;
  if (shape === undefined || rest.length === 0 || shape.kind === "mixed") return shape;
  return shape.kind === "object" ? shapeAt(shape.attributes, rest) : undefined;
}

/** Every attribute that is not an object, with its path. */
export function leavesOf(attributes: readonly Attribute[]): { path: AttributePath; shape: Shape }[] {
  return attributes.flatMap(({ name, shape }) =>
    shape.kind === "object"
      ? leavesOf(shape.attributes).map((leaf) => ({ ...leaf, path: [name, ...leaf.path] }))
      : [{ path: [name], shape }],
  );
}
