import { fieldsOf, range, servingThings } from "./support.js";

const [string, integer] = [{ type: "string" }, { type: "integer" }];

it("believes a JSON Schema before the data, and still samples what it leaves out", async () => {
  const properties = { age: integer, unused: string, open: { minimum: 0 }, home: { properties: { zip: integer } } };
  const gateway = await servingThings(
    { properties },
    { a: { age: "old", open: 1, extra: true, home: { zip: "x", city: "Ulm" } }, b: { home: "nowhere" } },
  );

  expect(await fieldsOf(gateway, "Thing")).toEqual({
    age: "SafeInt",
    unused: "String",
    open: "Float",
    extra: "Boolean",
    home: "ThingHome",
  });
  expect(await fieldsOf(gateway, "ThingHome")).toEqual({ zip: "SafeInt", city: "String" });
});

it("reads the ways in which a JSON Schema states a type", async () => {
  const cases: Record<string, [schema: object, type: string]> = {
    nullable: [{ type: ["null", "integer"] }, "SafeInt"],
    numeric: [{ type: ["integer", "number"] }, "Float"],
    either: [{ oneOf: [string, integer] }, "JSON"],
    optional: [{ anyOf: [{ type: "null" }, string] }, "String"],
    listed: [{ enum: ["a", "b", null] }, "String"],
    referred: [{ $ref: "#/definitions/a~1b" }, "SafeInt"],
    grid: [{ type: "array", items: { type: "array", items: integer } }, "[[SafeInt]]"],
    tuple: [{ type: "array", items: [string, integer] }, "[JSON]"],
    map: [{ type: "object", additionalProperties: string }, "JSON"],
    bare: [{ type: "object" }, "JSON"],
  };
  const each = (i: 0 | 1) => Object.fromEntries(Object.entries(cases).map(([name, pair]) => [name, pair[i]]));
  const gateway = await servingThings(
    { definitions: { "a/b": integer }, allOf: [{ properties: each(0) }, { properties: { _key: string } }] },
    { a: { map: { en: "x" }, tuple: ["x"], either: "x" } },
  );

  expect(await fieldsOf(gateway, "Thing")).toEqual(each(1));
});

it("takes dates from a format", async () => {
  const gateway = await servingThings({ properties: { at: { ...string, format: "date-time" } } });
  const { graphSchema } = await gateway.data("{ graphSchema { vertexCollections { attributes { path type } } } }");

  expect(graphSchema.vertexCollections[0].attributes).toEqual([{ path: "at", type: "DATETIME" }]);
});

it("serves as JSON the place where a schema repeats itself", async () => {
  const node = { $ref: "#/definitions/node" };
  const gateway = await servingThings({
    definitions: { node: { properties: { size: integer, children: { type: "array", items: node } } } },
    properties: { tree: node, parent: { $ref: "#" } },
  });

  expect(await fieldsOf(gateway, "Thing")).toEqual({ tree: "ThingTree", parent: "JSON" });
  expect(await fieldsOf(gateway, "ThingTree")).toEqual({ size: "SafeInt", children: "[JSON]" });
});

it("starts on a schema whose definitions multiply into millions of attributes", async () => {
  const level = (i: number) => ({
    properties: Object.fromEntries(
      range(30).map((n) => [`a${n}`, i === 6 ? string : { $ref: `#/definitions/d${i + 1}` }]),
    ),
  });
  const definitions = Object.fromEntries(range(7).map((i) => [`d${i}`, level(i)]));
  const gateway = await servingThings({ definitions, ...level(0) });

  expect(Object.keys(await fieldsOf(gateway, "Thing"))).toHaveLength(30);
});

it("answers integers past 32 bits, declared or not", async () => {
  const a = { declared: Number.MAX_SAFE_INTEGER, sampled: -(2 ** 40) };
  const gateway = await servingThings({ properties: { declared: integer } }, { a });

  expect(await gateway.data('{ vertex(id: "Thing/a") { ... on Thing { declared sampled } } }')).toEqual({ vertex: a });
});

it("gives null and an error just where a stored value does not fit", async () => {
  const home = { properties: { zip: integer, city: string } };
  const list = { type: "array", items: string };
  const gateway = await servingThings(
    {
      properties: { ok: string, age: integer, half: integer, huge: integer, flag: string, tags: list, one: list, home },
    },
    {
      a: {
        ok: "y",
        age: "35",
        half: 0.5,
        huge: 2 ** 60,
        flag: true,
        tags: ["a", 1, null, "b"],
        one: "a",
        home: { zip: "x", city: "Ulm" },
      },
    },
  );
  const { data, errors } = await gateway.ask(
    '{ vertex(id: "Thing/a") { _attribute(path: "age") ... on Thing { ok age half huge flag tags one home { zip city } } } }',
  );

  expect(data.vertex).toEqual({
    ...{ _attribute: "35", ok: "y", age: null, half: null, huge: null, flag: null, one: null },
    ...{ tags: ["a", null, null, "b"], home: { zip: null, city: "Ulm" } },
  });
  expect(errors.map(({ path }: any) => path.slice(1).join(".")).sort()).toEqual([
    "age",
    "flag",
    "half",
    "home.zip",
    "huge",
    "one",
    "tags.1",
  ]);
  for (const { message } of errors) expect(message).toMatch(/does not fit this field's type/);
});
