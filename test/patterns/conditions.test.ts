import { type Served, serving } from "../support/serving.js";

const stored = {
  ada: "Ada Lovelace",
  lower: "ada",
  blank: "",
  wild: '100% "x" */ RETURN 1 // @v _',
  emoji: "go 🚀",
  five: 5,
  fiveText: "5",
  zero: 0,
  yes: true,
  no: false,
  nothing: null,
  list: ["Ada", "Lin", 5, true],
  object: { ada: 1 },
};
const dated = {
  eve: "2024-02-29T23:59:59.999Z",
  day: "2024-03-01",
  zoned: "2024-03-02T01:00:00+02:00",
  epoch: Date.parse("2024-03-01T12:00:00Z"),
  micro: "2024-03-02 00:00:00.000123",
  year: "2024",
  words: "last spring",
  huge: 1e18,
};
const documents = (values: object) => ({
  missing: {},
  ...Object.fromEntries(Object.entries(values).map(([key, x]) => [key, { x }])),
});

let gateway: Served;
beforeAll(async () => {
  gateway = await serving({
    things: documents(stored),
    times: documents(dated),
    nested: { a: { p: { q: 1 } }, b: { "p.q": 1 } },
  });
});

async function keysPassing(collection: string, condition: object) {
  const paths = await gateway.paths({ nodes: [{ id: "n", collection, userData: [{ attribute: "x", ...condition }] }] });
  return paths.map(([id]) => id.split("/")[1]);
}

it.each([
  ["EQUALS", undefined, "ADA", ["lower"]],
  ["EQUALS", undefined, "", ["blank"]],
  ["EQUALS", undefined, 5, ["five"]],
  ["EQUALS", "TEXT", 5, ["fiveText"]],
  ["EQUALS", "NUMBER", "5", ["five"]],
  ["EQUALS", "BOOLEAN", "false", ["no"]],
  ["CONTAINS", undefined, "ada", ["ada", "list", "lower"]],
  ["CONTAINS", undefined, "Li", []],
  ["CONTAINS", undefined, 5, ["list"]],
  ["CONTAINS", undefined, true, ["list"]],
  ["ALPHABETIC_CONTAINS", undefined, "LI", ["list"]],
  ["ALPHABETIC_CONTAINS", undefined, "5", ["fiveText"]],
  ["ALPHABETIC_CONTAINS", undefined, "", ["ada", "blank", "emoji", "fiveText", "list", "lower", "wild"]],
  ["ALPHABETIC_CONTAINS", undefined, '"x" */ RETURN 1 // @v', ["wild"]],
  ["ALPHABETIC_STARTS_WITH", undefined, "Ada", ["ada", "list"]],
  ["ALPHABETIC_ENDS_WITH", undefined, "_", ["wild"]],
  ["ALPHABETIC_ENDS_WITH", undefined, " 🚀", ["emoji"]],
  ["NUMERIC_EQUALS", undefined, 0, ["zero"]],
  ["NUMERIC_SMALLER_THAN", undefined, 5, ["zero"]],
  ["NUMERIC_SMALLER_OR_EQUAL", undefined, "5", ["five", "zero"]],
  ["NUMERIC_LARGER_THAN", undefined, 0, ["five"]],
  ["NUMERIC_LARGER_OR_EQUAL", undefined, 0, ["five", "zero"]],
])(
  "%s (type %s) %j passes only values of its type, in either spelling",
  async (operator, attributeType, value, keys) => {
    expect(await keysPassing("things", { operator, attributeType, value })).toEqual(keys);
    expect(
      await keysPassing("things", {
        operator: operator.toLowerCase(),
        attributeType: attributeType?.toLowerCase(),
        value,
      }),
    ).toEqual(keys);
  },
);

it.each(["EQUALS", "CONTAINS", "ALPHABETIC_CONTAINS"])(
  "%s_NOT passes exactly what its positive does not",
  async (operator) => {
    const positive = await keysPassing("things", { operator, value: "ada" });
    const negative = await keysPassing("things", { operator: `${operator}_NOT`, value: "ada" });

    expect([...positive, ...negative].sort()).toEqual(Object.keys(documents(stored)).sort());
  },
);

it.each([
  ["EQUALS", "DATE", "2024-03-01", ["day", "epoch", "zoned"]],
  ["EQUALS", "DATETIME", "2024-03-01", ["day"]],
  ["EQUALS", "DATETIME", "2024-03-01T19:30:00-03:30", ["zoned"]],
  ["DATE_SMALLER_THAN", undefined, "2024-03-01", ["eve"]],
  ["DATE_SMALLER_OR_EQUAL", undefined, "2024-03-01", ["day", "epoch", "eve", "zoned"]],
  ["DATE_SMALLER_OR_EQUAL", "DATE", "2024-03-01T12:00", ["day", "epoch", "eve"]],
  ["DATE_LARGER_THAN", undefined, "2024-03-01", ["micro"]],
  ["DATE_LARGER_OR_EQUAL", undefined, dated.epoch, ["epoch", "micro", "zoned"]],
])("%s (type %s) %j compares UTC days or instants", async (operator, attributeType, value, keys) => {
  expect(await keysPassing("times", { operator, attributeType, value })).toEqual(keys);
});

it("minds the case of keys", async () => {
  expect(await keysPassing("things", { attribute: "_key", operator: "EQUALS", value: "fivetext" })).toEqual([]);
  expect(await keysPassing("things", { attribute: "_key", operator: "EQUALS", value: "fiveText" })).toEqual([
    "fiveText",
  ]);
});

it("tells a path from a name with a dot in it", async () => {
  expect(await keysPassing("nested", { attribute: "p.q", operator: "EQUALS", value: 1 })).toEqual(["a"]);
  expect(await keysPassing("nested", { attribute: "p\\.q", operator: "EQUALS", value: 1 })).toEqual(["b"]);
});

it.each([
  [{ operator: "NUMERIC_EQUALS", value: "" }, "value", '"" is not a number.'],
  [{ operator: "NUMERIC_EQUALS", value: "0x10" }, "value", '"0x10" is not a number.'],
  [{ operator: "NUMERIC_EQUALS", value: true }, "value", "true is not a number."],
  [{ operator: "EQUALS" }, "value", "EQUALS needs a value."],
  [{ operator: "EQUALS", attributeType: "BOOLEAN", value: 1 }, "value", "neither true nor false"],
  [{ operator: "DATE_LARGER_THAN", value: "2023-02-31" }, "value", "is not a date"],
  [{ operator: "DATE_LARGER_THAN", value: "2023" }, "value", "is not a date"],
  [{ operator: "NUMERIC_EQUALS", attributeType: "TEXT", value: 1 }, "operator", "does not fit the type TEXT"],
  [{ operator: "EQUALS", attribute: "a..b", value: 1 }, "attribute", "is not an attribute path"],
])("refuses %j at its %s", async (condition, field, message) => {
  const refusal = await gateway.refusal({
    nodes: [{ id: "n", collection: "things", userData: [{ attribute: "x", ...condition }] }],
  });

  expect(refusal).toEqual({
    code: "BAD_USER_INPUT",
    problems: [{ path: `pattern.nodes.0.userData.0.${field}`, message: expect.stringContaining(message) }],
  });
});
