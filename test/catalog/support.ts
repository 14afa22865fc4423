import { type Data, type Served, serving, servingDatabase } from "../support/serving.js";

/** A type's fields as a client sees them, without the built-in ones: `{ tags: "[String]" }`. */
export async function fieldsOf(gateway: Served, name: string): Promise<Record<string, string>> {
  const { __type } = await gateway.data(
    "query ($name: String!) { __type(name: $name) { fields { name type { name ofType { name ofType { name } } } } } }",
    { name },
  );
  const printed = (type: any): string => type.name ?? `[${printed(type.ofType)}]`;
  const stored = __type.fields.filter((field: any) => !field.name.startsWith("_"));
  return Object.fromEntries(stored.map((field: any) => [field.name, printed(field.type)]));
}

/** One collection, `Thing`, that got its JSON Schema after its documents, which therefore need not obey it. */
export async function servingThings(rule: object, things: Data[string] = { a: {} }): Promise<Served> {
  const { database } = await serving({ Thing: things });
  const body = { schema: { rule, level: "new" } };
  await database.connection.request({ method: "PUT", path: "/_api/collection/Thing/properties", body });
  return servingDatabase(database);
}

export const range = (length: number) => Array.from({ length }, (_, i) => i);
