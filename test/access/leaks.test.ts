import { graphql } from "graphql";
import { createGateway, type PatternGateway } from "../../src/library/index.js";

const documents = {
  people: [
    {
      _key: "ada",
      team: "red",
      level: 1,
      org: { unit: "a" },
      tags: ["x"],
      contact: { phone: "PHONE", mail: "a@x" },
      bank: { iban: "IBAN" },
      scores: { "red@example.org": 1 },
    },
    {
      _key: "ben",
      team: "blue",
      level: 2,
      org: { unit: "b" },
      tags: ["y"],
      contact: [{ phone: "PHONE", mail: "b@x" }, [{ phone: "PHONE" }, [{ phone: "PHONE" }]], "none"],
      bank: [{ iban: "IBAN" }],
      scores: { "blue@example.org": 2 },
    },
    { _key: "cy" },
  ],
};
const claim = { $claim: "deny" };
const condition = (attribute: string, operator: string, rest: object) => ({
  userData: [{ attribute, operator, ...rest }],
});
const where = (filter: object) => ({ collections: { people: { where: filter } } });
const roles = {
  example: where({ not: { example: { team: claim } } }),
  nested: where({ not: { example: { org: { unit: claim } } } }),
  equalsNot: where(condition("team", "EQUALS_NOT", { value: claim })),
  inNot: where(condition("team", "IN_NOT", { values: claim })),
  oneInNot: where(condition("team", "IN_NOT", { values: ["green", claim] })),
  containsNot: where(condition("tags", "CONTAINS_NOT", { value: claim })),
  prefix: where({ not: condition("team", "ALPHABETIC_STARTS_WITH", { value: claim }) }),
  number: where(condition("level", "EQUALS_NOT", { value: claim })),
  hiding: { collections: { people: { hide: ["contact.phone", "bank.*"] } } },
  idsOnly: { collections: { people: { hide: ["*"] } } },
  all: { collections: { people: {} } },
};

let gateway: PatternGateway;
beforeAll(async () => (gateway = await createGateway({ documents, rules: { roles }, roleClaim: "realm.roles" })));
afterAll(() => gateway.close());

async function ask(role: unknown, source: string, deny?: unknown): Promise<any> {
  const contextValue = { patternGateway: { claims: { realm: { roles: role }, deny } } };
  return JSON.parse(JSON.stringify(await graphql({ schema: gateway.schema, source, contextValue })));
}
async function keys(role: unknown, deny?: unknown, filter = "{}") {
  const pattern = `{ nodes: [{ id: "p", collection: "people", where: ${filter} }] }`;
  const { data } = await ask(role, `{ patternQuery(pattern: ${pattern}) { paths { start { _key } } } }`, deny);
  return data.patternQuery.paths.map(({ start }: any) => start._key).sort();
}

describe("a rule that excludes by a claim", () => {
  it.each([
    ["example", "blue", [["blue"], {}, 7, false]],
    ["equalsNot", "blue", [["blue"], {}, 7, false]],
    ["inNot", ["blue"], ["blue", [7], [false]]],
    ["oneInNot", "blue", [7, false, ["blue"]]],
    ["containsNot", "y", [7, true]],
    ["prefix", "bl", [7, false]],
    ["number", 2, ["2", true]],
  ])("lets nothing through for a claim of another type: %s", async (role, fitting, misfits) => {
    expect(await keys(role, fitting)).toEqual(["ada", "cy"]);
    for (const misfit of misfits) expect([misfit, await keys(role, misfit)]).toEqual([misfit, []]);
  });

  it("compares the types inside an object too", async () => {
    expect(await keys("nested", "b")).toEqual(["ada", "cy"]);
    expect(await keys("nested", ["b"])).toEqual(["cy"]);
  });
});

describe("hide", () => {
  const DOCUMENTS = `{ vertices(ids: ["people/ada", "people/ben"]) { _document ... on People { contact bank } } }`;

  it("reaches into lists, and takes a last * for all that is below", async () => {
    const [ada, ben] = (await ask("hiding", DOCUMENTS)).data.vertices;

    expect(JSON.stringify([ada, ben])).not.toMatch(/PHONE|IBAN/);
    expect([ada.contact, ada.bank]).toEqual([{ mail: "a@x" }, {}]);
    expect([ben.contact, ben.bank]).toEqual([[{ mail: "b@x" }, [{}, null], "none"], []]);
  });

  it.each([
    `{ some: { attribute: "contact", where: { example: { phone: "PHONE" } } } }`,
    `{ some: { attribute: "bank", where: { example: { iban: "IBAN" } } } }`,
    `{ userData: [{ attribute: "bank.iban", operator: EXISTS }] }`,
  ])("keeps the filter %s from seeing it", async (filter) => {
    expect(await keys("all", undefined, filter)).toHaveLength(1);
    expect(await keys("hiding", undefined, filter)).toEqual([]);
  });

  it("leaves only the system attributes under a lone *", async () => {
    const [ada] = (await ask("idsOnly", DOCUMENTS)).data.vertices;

    expect(Object.keys(ada._document).sort()).toEqual(["_id", "_key", "_rev"]);
    expect(await keys("idsOnly", undefined, `{ example: { _key: "ada", team: null } }`)).toEqual(["ada"]);
  });
});

it("keeps the keys of a map in hidden documents out of graphSchema and warnings", async () => {
  const typo = `{ nodes: [{ id: "p", userData: [{ attribute: "scores.blu@example\\\\.org", operator: EXISTS }] }] }`;
  const source = `{ graphSchema { vertexCollections { attributes { path } } } patternQuery(pattern: ${typo}) { warnings { message } } }`;

  const [open, ruled] = [await ask("all", source), await ask("example", source, "blue")];

  expect(JSON.stringify(open.data.patternQuery)).toContain("blue@");
  expect(JSON.stringify(ruled)).not.toContain("blue@");
  expect(ruled.data.graphSchema.vertexCollections[0].attributes).toEqual(
    expect.arrayContaining([{ path: "scores" }, { path: "org.unit" }]),
  );
});

describe("a role claim at a path", () => {
  it("counts, of several roles, the first in the rules", async () => {
    expect(await keys(["unheard-of", "all", "example"], "blue")).toEqual(["ada", "cy"]);
  });

  it.each([[["unheard-of"]], [[]], [{}]])("refuses the roles %j", async (role) => {
    expect((await ask(role, DOCUMENT)).errors[0].extensions.code).toBe("FORBIDDEN");
  });
  const DOCUMENT = `{ vertex(id: "people/ada") { _id } }`;
});
