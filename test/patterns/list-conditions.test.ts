import { createClient } from "../../src/client/index.js";
import { is } from "../support/drawing.js";
import { type Served, serving } from "../support/serving.js";

const shops = {
  mixed: {
    stock: [
      { item: "tea", sold: true, sizes: [1, 2] },
      { item: "jam", sold: false, sizes: [] },
    ],
  },
  soldOut: { stock: [{ item: "jam", sold: true, sizes: [5] }] },
  bare: { stock: [] },
  odd: { stock: "tea" },
  closed: {},
};
const stock = (where: object) => ({ attribute: "stock", where });
const unsold = (item: string) => ({
  some: stock({ userData: [is("item", "EQUALS", item), is("sold", "EQUALS", false)] }),
});
const small = { attribute: "sizes", where: { userData: [is("", "NUMERIC_SMALLER_THAN", 3)] } };

const found = async (gateway: Served, where?: object) =>
  (await gateway.paths({ nodes: [{ id: "s", collection: "shops", where }] })).map(([id]) => id!.slice("shops/".length));

let served: Served;
beforeAll(async () => (served = await serving({ shops })));

it.each<[string, object, string[]]>([
  ["some wants one element to pass both conditions", unsold("tea"), []],
  ["some finds that element", unsold("jam"), ["mixed"]],
  [
    "every holds of an empty list, and of nothing that is no list",
    { every: stock({ example: { sold: true } }) },
    ["bare", "soldOut"],
  ],
  ["some nests, down to the element itself", { some: stock({ some: small }) }, ["mixed"]],
  ["every nests", { every: stock({ every: small }) }, ["bare", "mixed"]],
  ["not some takes in what is no list", { not: unsold("jam") }, ["bare", "closed", "odd", "soldOut"]],
])("%s", async (_promise, where, expected) => {
  expect(await found(served, where)).toEqual(expected);
});

it("serves in a role's rule, and sees nothing that a rule hides", async () => {
  const rules = (rule: object) => ({ rules: { roles: { anonymous: { collections: { shops: rule } } } } });

  expect(await found(await serving({ shops }, rules({ where: unsold("jam") })))).toEqual(["mixed"]);
  expect(await found(await serving({ shops }, rules({ hide: ["stock"] })), unsold("jam"))).toEqual([]);
});

it("serves in the client's where", async () => {
  const chain = createClient({ url: `${served.url}/graphql` }).vertices("shops");

  expect(await chain.where({ some: { attribute: "stock", where: { example: { sold: true } } } }).count()).toBe(2);
});
