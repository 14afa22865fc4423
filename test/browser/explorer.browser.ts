import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SignJWT } from "jose";
import type { Page } from "playwright-core";
import { listening } from "../support/cli.js";
import { folderOf } from "../support/folder.js";
import { offlineTab } from "./chromium.js";

function driving(page: Page) {
  const press = (name: string | RegExp) => page.getByRole("button", { name, exact: true }).click();
  const tab = (name: string) => page.getByRole("tab", { name, exact: true }).click();
  const pick = (name: string, label: string) =>
    page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  return {
    press,
    tab,
    pick,
    total: (text: string) => page.getByRole("status", { name: "Total" }).getByText(text, { exact: true }).waitFor(),
    picture: (size: string) => page.locator(`[aria-label^="Graph of ${size}"][aria-busy=false]`).waitFor(),
    async column(number: number) {
      await tab("Table");
      return (await page.locator(`tbody td:nth-child(${number} of :has(.cell))`).allInnerTexts()).sort();
    },
    async paste(pattern: object | string) {
      await tab("JSON");
      await page
        .getByLabel("The pattern as JSON")
        .fill(typeof pattern === "string" ? pattern : JSON.stringify(pattern));
    },
    async json() {
      await tab("JSON");
      return JSON.parse(await page.getByLabel("The pattern as JSON").inputValue());
    },
  };
}

async function explorer(address: string) {
  const opened = await offlineTab();
  opened.page.setDefaultTimeout(20_000);
  const response = await opened.page.goto(address);
  return { ...opened, ...driving(opened.page), response: response! };
}

const BOBS = {
  id: "p",
  collection: "Person",
  userData: [{ attribute: "name", operator: "ALPHABETIC_CONTAINS", value: "Bob" }],
};
const BOBS_WORKS = [
  "Climate Change Revisited",
  "Climate Change and the Vanishing Puddle",
  "Climate Change for the Impatient",
  "Rethinking Carbon Capture along the Coast",
  expect.stringMatching(/^What We Missed about Ocean Currents/),
];

let url: string;
beforeAll(async () => ({ url } = await listening(["serve"])));

it("draws Person–Wrote→Document with a condition, shows its vertices, and reopens it from its link", async () => {
  const { page, press, total, picture, column, outside, errors } = await explorer(url);
  await press("Clear");
  await press("Add Person");
  await press("Add a condition");
  await page.getByLabel("Value").fill("thistlewhisk");
  await page.getByLabel("Value").fill("bob thistlewhisk");
  expect(await page.locator(".chips button").allInnerTexts()).toEqual([expect.stringMatching(/^Wrote →\s+Document$/)]);
  await press(/^Wrote →/);

  await total("5 matches");
  await picture("6 vertices and 5 edges");
  expect(await column(2)).toEqual(BOBS_WORKS);
  expect({ outside, errors }).toEqual({ outside: [], errors: [] });

  const reopened = await explorer(page.url());
  await reopened.total("5 matches");
  expect(await reopened.column(2)).toEqual(BOBS_WORKS);
});

it("opens a link in the first form that links had", async () => {
  const { total } = await explorer(`${url}/#pattern=eyJub2RlcyI6W3siaWQiOiJ0IiwiY29sbGVjdGlvbiI6IlRvcGljIn1dfQ`);

  await total("30 matches");
});

it("opens the demo with an example answered, under a strict policy, and answers the other examples", async () => {
  const { page, press, total, response, errors } = await explorer(url);

  await total("7 matches");
  for (const [example, count] of [
    [/^Co-authors/, 29],
    [/^Citations/, 11],
    [/^Papers on comets/, 10],
  ] as const) {
    await press(example);
    await total(`${count} matches`);
  }
  expect(response.headers()["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';(?!.*unsafe)/);
  expect(await page.getByRole("navigation").innerText()).toMatch(/Person\s+153[^]*Wrote\s+587\s+Person → Document/);
  expect(errors).toEqual([]);
});

it("joins two nodes by dragging, and undoes and redoes by keyboard", async () => {
  const { page, press, total } = await explorer(url);
  for (const name of ["Clear", "Add Topic", "Add Document"]) await press(name);
  await page.getByText("is not joined to anything yet").waitFor();

  await page.getByLabel("Node topic").dragTo(page.getByLabel("Node document"));
  await page.getByRole("group", { name: "Join to document" }).getByRole("button").click();
  await total("100 of 430 matches");

  await page.keyboard.press("Control+z");
  await page.getByLabel("Edge about").waitFor({ state: "detached" });
  await page.keyboard.press("Control+Shift+z");
  await page.getByLabel("Edge about").press("Delete");
  await page.getByLabel("Edge about").waitFor({ state: "detached" });
});

it("offers an attribute the operators of its type", async () => {
  const { page, press, pick, paste, total } = await explorer(url);
  const operators = () => page.getByLabel("Operator").locator("option").allTextContents();
  await paste({ nodes: [BOBS] });

  await pick("Attribute", "age");
  expect(await operators()).toEqual([
    ">",
    "≥",
    "<",
    "≤",
    "is",
    "is not",
    "is one of",
    "is none of",
    "is set",
    "is not set",
  ]);
  await pick("Operator", "is one of");
  await page.getByLabel("Value").fill("34");
  await page.getByLabel("Value 2").fill("38");
  await total("9 matches");

  await pick("Attribute", "skills");
  await page.getByLabel("Value").fill("Julia");
  await total("17 matches");
  await press("Remove the condition");
  await total("100 of 153 matches");
});

it("moves an edge and what hangs on it into an optional or absent part, and back", async () => {
  const { press, pick, paste, total, json, column } = await explorer(url);
  const report = { id: "d", collection: "Document", where: { example: { kind: "report" } } };
  const pattern = { nodes: [BOBS, report], edges: [{ id: "w", source: "p", target: "d", name: "Wrote" }] };
  await paste(pattern);
  await total("2 matches");
  await press("Edge w");

  await pick("Match", "Optional");
  await total("3 matches");
  await pick("Match", "Must be absent");
  await total("1 match");
  expect(await column(1)).toEqual(["Bobbie Puddlegale"]);
  await pick("Match", "Required");
  expect(await json()).toEqual(pattern);
});

it("sets hops and skip, and draws the inferred edges", async () => {
  const { page, press, pick, paste, tab, total } = await explorer(url);
  await paste({
    nodes: [BOBS, { id: "q", collection: "Person" }],
    edges: [{ id: "w", source: "p", target: "q", name: "Wrote" }],
  });
  await press("Edge w");

  await pick("Direction", "Either way");
  await pick("Skip", "Each Document on the way");
  await total("29 matches");
  await page.getByLabel("Shortest").check();
  await total("24 matches");
  await tab("Table");
  await page.getByRole("button", { name: "via Document" }).first().click();

  expect(await page.getByRole("complementary", { name: "Document" }).innerText()).toMatch(/_via\s+Document\//);
});

it("takes CAG's graph_data, loses nothing of it, and gives GraphQL and AQL that ask the same", async () => {
  const { page, paste, tab, total, json } = await explorer(url);
  const row = { attribute: "name", operator: { value: "startsWith" }, value: "Bob", filterId: 7 };
  const graphData = {
    nodes: [
      { id: "0", collection: "Person", userData: [row] },
      { id: "1", collection: "Document", where: { example: { kind: "report" } } },
    ],
    edges: [{ id: "0", source: "1", target: "0", name: "Wrote" }],
    paths: 10,
  };
  await paste(JSON.stringify(graphData).replace(/}$/, ",}"));
  await total("2 matches");

  await page.getByLabel("Value").fill("Bob K");
  await total("1 match");
  Object.assign(row, { value: "Bob K", attributeType: "TEXT" });
  expect(await json()).toEqual(graphData);

  await tab("GraphQL");
  const [query, variables] = [
    await page.getByLabel("Operation").innerText(),
    await page.getByLabel("Variables").innerText(),
  ];
  const reply = await page.request.post(`${url}/graphql`, { data: { query, variables: JSON.parse(variables) } });
  expect((await reply.json()).data.patternQuery.totalCount).toBe(1);
  await tab("AQL");
  expect(await page.getByRole("figure", { name: "Query" }).innerText()).toContain("FOR ");
  expect(await page.getByRole("listitem").count()).toBe(2);
});

it("draws nested parts and edges without ids, and loses none of them to an edit", async () => {
  const { page, paste, press, pick, tab, total, json, errors } = await explorer(url);
  const cited = { id: "n", part: { nodes: [{ id: "by" }], edges: [{ source: "by", target: "d", name: "Cites" }] } };
  const about = { nodes: [{ id: "t" }], edges: [{ source: "d", target: "t", name: "About" }] };
  const [bob, wrote] = [
    { id: "p", vertexIds: ["Person/bob-thistlewhisk"] },
    { source: "p", target: "d", name: "Wrote" },
  ];
  const part = { nodes: [{ id: "d" }], edges: [wrote], optional: [about], counts: [cited] };
  const distinctOn = [{ node: "d" }];
  await paste({ pattern: { nodes: [bob], optional: [part] }, distinctOn });

  await total("5 matches");
  expect([await page.locator("button.node").count(), await page.locator("button.edge-label").count()]).toEqual([4, 3]);
  await tab("Table");
  const titles = await page.locator("thead th").allInnerTexts();
  expect(titles.filter((title) => !title.includes("."))).toEqual(["", "p", "d", "t", "n"]);
  await tab("AQL");
  expect(await page.getByRole("figure", { name: "Query" }).innerText()).toContain("COLLECT");

  await press("Node t");
  await press("Remove");
  expect((await json()).optional).toEqual([{ ...part, optional: undefined }]);
  await press("Edge p–d");
  await pick("Match", "Required");
  expect(await json()).toEqual({ nodes: [bob, { id: "d" }], edges: [wrote], counts: [cited], distinctOn });
  await total("5 matches");
  expect(errors).toEqual([]);
});

it("shows the server's problem on the node that it belongs to", async () => {
  const { page, press, paste } = await explorer(url);
  await paste({ nodes: [BOBS, { id: "d", collection: "Documnet" }], edges: [{ id: "w", source: "p", target: "d" }] });

  await page.locator('[aria-label="Node d"][aria-invalid=true]').waitFor();
  await press("Node d");

  expect(await page.getByLabel("Node p").getAttribute("aria-invalid")).toBe("false");
  expect(await page.getByLabel("Selection").innerText()).toContain('Did you mean "Document"?');
});

it("keeps the drawing through bad JSON and a damaged link", async () => {
  const { page, paste, total, errors } = await explorer(url);
  await total("7 matches");
  const link = page.url();

  for (const [text, message] of [
    ['{\n"nodes": [', "on line 2"],
    ['{"nodes": [null]}', "nodes must be a list of objects"],
    ['{"nodes": [], "counts": [{}]}', "counts.0.part must be an object"],
  ]) {
    await paste(text!);
    await page.getByRole("alert").getByText(message!).waitFor();
  }
  await page.goto(link.slice(0, -20));
  await page.getByRole("alert").getByText("link is damaged").waitFor();

  expect([page.url(), await page.getByLabel(/^Node /).count(), errors]).toEqual([link, 3, []]);
});

it("shows a document, adds its neighbours, and saves the picture", async () => {
  const { page, press, paste, tab, picture } = await explorer(url);
  await paste({ nodes: [{ id: "p", vertexIds: ["Person/bob-thistlewhisk"] }] });
  await tab("Graph");
  await picture("1 vertex and 0 edges");

  await page.getByRole("application").press("ArrowRight");
  await page.getByText("Driftwood Climate Observatory").waitFor();
  await press("Show neighbours");
  await picture("6 vertices and 5 edges");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Save PNG")]);

  expect(readFileSync(await download.path()).toString("latin1", 1, 4)).toBe("PNG");
});

it("pages on, and lays out a thousand paths", async () => {
  const { page, press, pick, paste, tab, total, picture } = await explorer(url);
  const edges = [
    { id: "w", source: "p", target: "d", name: "Wrote" },
    { id: "c", source: "d", target: "e", name: "Cites" },
  ];
  await paste({ nodes: [{ id: "p" }, { id: "d" }, { id: "e" }], edges });
  await tab("Graph");

  await total("100 of 1,472 matches");
  await press("Load more");
  await total("200 of 1,472 matches");
  await pick("Page size", "Large pages");
  await total("1,000 of 1,472 matches");
  await picture("");
  await tab("Table");

  expect(await page.locator("tbody tr").count()).toBe(1000);
});

it("suggests a pattern for another graph, under a prefix and a token, and keeps stored text as text", async () => {
  const MARKUP = '<img src=x onerror="document.title=1">';
  const secret = "a-secret-of-more-than-thirty-two-bytes";
  const data = folderOf({
    "notes.jsonl": JSON.stringify({ _key: "a", name: MARKUP, [MARKUP]: 1 }),
    "links.csv": "_from,_to\nnotes/a,notes/a\n",
  });
  const rules = join(
    folderOf({ "rules.json": JSON.stringify({ roles: { reader: { collections: { notes: {}, links: {} } } } }) }),
    "rules.json",
  );
  const own = await listening(["serve", "--data", data, "--type-prefix", "My", "--rules", rules], {
    GATEWAY_JWT_SECRET: secret,
  });
  const token = await new SignJWT({ role: "reader" })
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime("1h")
    .sign(Buffer.from(secret));
  const { page, press, total, column } = await explorer(own.url);
  await page.getByText("This graph needs a valid token").waitFor();

  await press("Token");
  await page.getByLabel("Bearer token").fill(token);
  await press("Use token");
  await total("1 match");
  expect(await column(1)).toEqual([MARKUP]);
  await page.getByRole("button", { name: MARKUP }).first().click();
  await page.getByRole("term").getByText(MARKUP).waitFor();

  expect([await page.locator("img").count(), await page.title()]).toEqual([0, "Pattern explorer"]);
});
