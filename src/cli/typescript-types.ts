// This file prints the types of a graph's stored documents, as the client's type parameters.
import type { Catalog, Collection, CollectionKind } from "../catalog/catalog.js";
import type { Attribute, Shape } from "../catalog/shape.js";

const INDENT = "  ";

function propertyName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

function block(members: readonly string[]): string {
  if (members.length === 0) return "Record<string, unknown>";
  return `{\n${members.map((member) => member.replace(/^|(?<=\n)/g, INDENT)).join("\n")}\n}`;
}

/** Any attribute may be missing or null: the catalog knows only the type of its other values. */
function memberOf({ name, shape }: Attribute): string {
  return `${propertyName(name)}?: ${typeOf(shape)};`;
}

function typeOf(shape: Shape): string {
  switch (shape.kind) {
    case "string":
    case "date":
    case "datetime":
      return "string | null";
    case "number":
    case "integer":
      return "number | null";
    case "boolean":
      return "boolean | null";
    case "mixed":
      return "unknown";
    case "list":
      return shape.of.kind === "mixed" ? "unknown[] | null" : `(${typeOf(shape.of)})[] | null`;
    case "object":
      return `${block(shape.attributes.map(memberOf))} | null`;
  }
}

function idType(collection: string): string {
  return `\`${collection.replace(/[\\`$]/g, "\\$&")}/\${string}\``;
}

/** The client reads where an edge leads from the types of `_from` and `_to`. An unknown end is left out. */
function endsOf({ from, to }: Collection): string[] {
  return Object.entries({ _from: from, _to: to }).flatMap(([end, names]) =>
    names.length === 0 ? [] : `${end}: ${names.map(idType).join(" | ")};`,
  );
}

function interfaceOf(name: string, kind: CollectionKind, catalog: Catalog): string {
  const members = catalog.ofKind(kind).map((collection) => {
    const document = block([...endsOf(collection), ...collection.attributes.map(memberOf)]);
    return `${propertyName(collection.name)}: ${document};`;
  });
  return `export interface ${name} ${members.length === 0 ? "{}" : block(members)}`;
}

export function printTypeScriptTypes(catalog: Catalog): string {
  return [
    "// Made by `pattern-gateway types`, for createClient<Vertices, Edges>.",
    interfaceOf("Vertices", "vertex", catalog),
    interfaceOf("Edges", "edge", catalog),
  ].join("\n\n");
}
