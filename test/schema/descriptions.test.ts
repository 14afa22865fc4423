import { getIntrospectionQuery } from "graphql";
import { edge, type Served, serving, servingDemo } from "../support/serving.js";

const words = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");

/** The parts that have no description, or one that only repeats their name. */
function undescribed(part: any, parent?: string): string[] {
  const place = parent ? `${parent}.${part.name}` : part.name;
  const children = [part.fields, part.inputFields, part.args, part.enumValues].flatMap((list) => list ?? []);
  return [
    ...(["", words(part.name)].includes(words(part.description ?? "")) ? [place] : []),
    ...children.flatMap((child) => undescribed(child, place)),
  ];
}

const awkward = {
  Path: { a: { größe: 1, mixed: 1, nested: { deeper: { list: [{ x: true }] } } }, b: { mixed: "one" } },
  "leads-to": { ab: edge("Path/a", "Path/b", { "a-b": [[1]] }) },
};

it.each<[string, () => Promise<Served>]>([
  ["the demo", () => servingDemo()],
  ["an awkward graph under a prefix", () => serving(awkward, { typePrefix: "Air" })],
])("describes every type, field, argument and enum value of %s", async (_graph, start) => {
  const { __schema } = await (await start()).data(getIntrospectionQuery({ inputValueDeprecation: true }));
  const types = __schema.types.filter(({ name }: any) => !name.startsWith("__"));

  expect(types.length).toBeGreaterThan(30);
  expect(types.flatMap((type: any) => undescribed(type))).toEqual([]);
});
