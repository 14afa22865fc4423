import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SignJWT } from "jose";
import { listening, ROOT } from "../support/cli.js";
import { folderOf } from "../support/folder.js";
import { offlineTab } from "./chromium.js";

const SECRET = "a-secret-of-more-than-thirty-two-bytes";
const ALL = { Person: {}, Document: {}, Topic: {}, Wrote: {}, About: {}, Cites: {} };
const ROLES = {
  anonymous: { collections: ALL, explain: true },
  librarian: { collections: { Document: {}, Cites: {} } },
};

const tokenFor = (role: string, life = "1h") =>
  new SignJWT({ role }).setProtectedHeader({ alg: "HS256" }).setExpirationTime(life).sign(Buffer.from(SECRET));

let url: string;
beforeAll(async () => {
  const rules = join(folderOf({ "rules.json": JSON.stringify({ roles: ROLES }) }), "rules.json");
  ({ url } = await listening(["serve", "--rules", rules], { GATEWAY_JWT_SECRET: SECRET }));
});

async function explorer(address = url) {
  const opened = await offlineTab();
  const { page } = opened;
  page.setDefaultTimeout(20_000);
  await page.goto(address);
  const press = (name: string | RegExp) => page.getByRole("button", { name, exact: true }).press("Enter");
  const tab = (name: string) => page.getByRole("tab", { name, exact: true }).click();
  const json = page.getByLabel("The pattern as JSON");
  return {
    ...opened,
    press,
    tab,
    json,
    total: (text: string | RegExp) =>
      page.getByRole("status", { name: "Total" }).getByText(text, { exact: true }).waitFor(),
    alert: (text: string) => page.getByRole("alert").getByText(text).waitFor(),
    words: () => page.locator("#root").innerText(),
    async paste(pattern: object | string) {
      await tab("JSON");
      await json.fill(typeof pattern === "string" ? pattern : JSON.stringify(pattern));
    },
    async signIn(token: string) {
      await press(/^Token/);
      await page.getByLabel("Bearer token").fill(token);
      await page.keyboard.press("Enter");
    },
    async copied() {
      await tab("GraphQL");
      const query = await page.getByRole("figure", { name: "Operation" }).innerText();
      return { query, variables: JSON.parse(await page.getByRole("figure", { name: "Variables" }).innerText()) };
    },
    ask: async (data: object) => (await (await page.request.post(`${url}/graphql`, { data })).json()).data,
  };
}

const TOPICS = { nodes: [{ id: "t", collection: "Topic" }] };

describe("a change of caller", () => {
  it("gives a role that lacks the demo's collections an example of its own", async () => {
    const { press, total, signIn, words } = await explorer();
    await total("7 matches");

    await signIn(await tokenFor("librarian"));
    await total("11 matches");
    expect(await words()).toContain("Token ✓");
    expect(await words()).not.toMatch(/Person|Topic|Bob/);

    await press("Token ✓");
    await press("Remove token");
    await total("7 matches");
    expect(await words()).not.toContain("✓");
  });

  it("clears the page before the gateway has answered, and keeps the drawing through a refusal", async () => {
    const { page, paste, total, signIn, alert, words } = await explorer();
    await paste(TOPICS);
    await total("30 matches");
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/graphql", (route) => held.then(() => route.continue()));

    await signIn("not-a-token");
    await page.getByText("Reading the graph").waitFor();
    expect(await words()).not.toMatch(/Topic|matches|✓/);
    release();
    await alert("needs a valid token");
    expect(await words()).toContain("Token refused");

    await signIn("");
    await total("30 matches");
  });

  it("clears the page when the token expires, with no action of the user's", async () => {
    const { page, total, signIn, alert, words } = await explorer();
    await total("7 matches");
    await signIn(await tokenFor("librarian", "8s"));
    await page.getByText("Token ✓").waitFor();

    await alert("The token has expired");
    expect(await words()).not.toMatch(/Document|matches|✓/);
  });
});

describe("the code tabs", () => {
  it("say in plain words that the gateway is out of reach, and try again", async () => {
    const { page, paste, press, tab, total, alert, words } = await explorer();
    await total("7 matches");
    for (const [name, recovered] of [
      ["JSON", () => total("30 matches")],
      ["AQL", () => page.getByRole("figure", { name: "Query" }).waitFor()],
      ["GraphQL", () => page.getByRole("figure", { name: "Operation" }).waitFor()],
    ] as const) {
      await page.route("**/graphql", (route) => route.abort());
      await (name === "JSON" ? paste(TOPICS) : tab(name));
      await alert("The gateway did not answer.");
      expect(await words()).not.toContain("TypeError");
      await page.unroute("**/graphql");
      await press("Try again");
      await recovered();
    }
  });

  it("keep JSON that has a mistake until it is discarded", async () => {
    const { paste, press, tab, json } = await explorer();
    await paste('{"nodes": [');
    await tab("Table");
    await press("Clear");
    await tab("JSON");

    expect(await json.inputValue()).toBe('{"nodes": [');
    await press("Discard the text");
    expect(JSON.parse(await json.inputValue()).nodes).toEqual([]);
  });

  it("offer nothing to copy while the code is that of an earlier pattern", async () => {
    const { page, press, copied } = await explorer();
    await copied();
    await page.route("**/graphql", () => undefined);
    await press(/^Citations/);
    await page.getByText("Writing the operation").waitFor();

    expect(await page.getByRole("button", { name: "Copy", exact: true }).count()).toBe(0);
  });

  it("give an operation that pages and has the edges' attributes", async () => {
    const { copied, ask } = await explorer();
    const { query, variables } = await copied();

    const first = (await ask({ query, variables: { ...variables, first: 4 } })).patternQuery;
    const rest = (await ask({ query, variables: { ...variables, after: first.pageInfo.endCursor } })).patternQuery;
    expect([first.paths.length, rest.paths.length]).toEqual([4, 3]);
    expect(first.paths[0].edges[0]._document).toHaveProperty("_key");
  });

  it("give variables in which GraphiQL marks only real mistakes", async () => {
    const { page, paste, copied } = await explorer();
    const person = { id: "p", collection: "Person", userData: [{ attribute: "age", operator: "IN", value: [34, 38] }] };
    const report = { id: "d", where: { example: { kind: "report" } } };
    await paste({ nodes: [person, report], edges: [{ source: "p", target: "d", name: "Wrote" }] });
    const { query, variables } = await copied();

    await page.goto(`${url}/graphiql`);
    for (const [editor, text] of [
      [".graphiql-query-editor", query],
      [".graphiql-editor-tool", JSON.stringify({ ...variables, first: "ten" })],
    ] as const) {
      await page.locator(`${editor} .CodeMirror`).first().click();
      await page.keyboard.press("ControlOrMeta+A");
      await page.keyboard.insertText(text);
    }
    const marks = page.locator(".graphiql-editor-tool .CodeMirror-lint-mark-error");
    await marks.getByText('"ten"').waitFor();
    await marks.getByText('"first"').waitFor({ state: "detached" });

    expect(await marks.allInnerTexts()).toEqual(['"ten"']);
  });

  it("take the example of the page on CAG, whose operation answers as it says", async () => {
    const markdown = readFileSync(join(ROOT, "docs/cag.md"), "utf8");
    const [variables, query, answer] = [...markdown.matchAll(/^```\w+\s([^]*?)^```/gm)].map(([, body]) => body!);
    const { page, paste, ask } = await explorer();
    await paste(variables!);

    await page.getByLabel("Node 1").waitFor();
    expect(await ask({ query, variables: JSON.parse(variables!) })).toEqual(JSON.parse(answer!));
  });
});

it("remembers the theme", async () => {
  const { page, press } = await explorer();
  await press("Dark theme");
  await page.reload();
  await page.getByRole("button", { name: "Light theme" }).waitFor();

  expect(await page.locator("html").getAttribute("data-theme")).toBe("dark");
});
