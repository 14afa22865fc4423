import { cli, environmentFor } from "../support/cli.js";
import { restoringCacheMode } from "../support/real-server.js";
import { edge, type Served, serving } from "../support/serving.js";

let gateway: Served;
beforeAll(async () => {
  gateway = await serving(
    {
      people: { ada: {}, ben: {} },
      pets: { rex: {} },
      knows: { ok: edge("people/ada", "people/ben"), lost: edge("people/ada", "people/gone") },
      owns: { ok: edge("people/ada", "pets/rex") },
    },
    { layout: { name: "all", edgeDefinitions: [{ collection: "knows", from: ["people"], to: ["people"] }] } },
  );
});
afterEach(() => (gateway.proxy.intercept = undefined));

const run = (...args: string[]) => cli(args, environmentFor({ ...gateway.database.settings, url: gateway.proxy.url }));

function answering(path: RegExp, status: number, body: object, method = "GET") {
  gateway.proxy.intercept = (request, response, forward) =>
    request.method === method && path.test(request.path)
      ? response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body))
      : forward();
}
const refusal = (code: number) => ({ error: true, code, errorNum: 11, errorMessage: "forbidden" });

describe("cache", () => {
  it("sets the mode, shows entries and hits, and clears them", () =>
    restoringCacheMode(gateway.database, async () => {
      expect((await run("cache", "--mode", "demand")).stdout).toMatch(/mode +demand\nentries +0 of/);
      const ask = () =>
        gateway.search({ nodes: [{ id: "p", collection: "people" }] }, "totalCount", { options: { cache: true } });
      await ask();
      await ask();
      expect((await run("cache")).stdout).toMatch(/entries +1 of.*\n.*\nhits +1\n/);
      expect((await run("cache", "--clear")).stdout).toMatch(/entries +0 of/);
    }));

  it("says that a cluster has none", async () => {
    answering(/server\/role/, 200, { role: "COORDINATOR" });
    expect(await run("cache", "--mode", "on")).toMatchObject({ status: 1, stderr: expect.stringMatching(/cluster/) });
  });

  it("says who may change it", async () => {
    answering(/query-cache/, 403, refusal(403), "PUT");
    expect((await run("cache", "--mode", "on")).stderr).toMatch(/administrator/);
  });

  it.each([
    ["--mode", "always"],
    ["--max-results", "0"],
  ])("refuses %s %s by name", async (name, value) => {
    expect(await run("cache", name, value)).toMatchObject({ status: 1, stderr: expect.stringContaining(name) });
  });
});

describe("doctor", () => {
  it("finds nothing wrong with the demo", async () => {
    const { status, stdout } = await cli(["doctor"]);
    expect(status).toBe(0);
    expect(stdout.match(/^\w+ +\w+/gm)!.map((line) => line.split(/ +/))).toEqual(
      ["reach", "login", "version", "rights", "search", "edges"].map((topic) => ["ok", topic]),
    );
  });

  it("counts the edges that dangle, and those that leave the graph", async () => {
    const { connection } = gateway.database;
    const body = { _key: "out", ...edge("people/ada", "pets/rex") };
    await connection.request({ method: "POST", path: "/_api/import?collection=knows&type=list", body: [body] });
    const edgeDefinitions = [{ collection: "knows", from: ["people"], to: ["people"] }];
    await connection.request({ method: "POST", path: "/_api/gharial", body: { name: "social", edgeDefinitions } });
    const { status, stdout } = await run("doctor", "--graph", "social");
    expect(status).toBe(0);
    expect(stdout).toMatch(/knows has 1 edge with a missing end, such as knows\/lost\.\n +No match/);
    expect(stdout).toMatch(/knows has 1 edge with an end outside the graph, such as knows\/out\./);
  });

  it.each([
    ["a refused login", /version/, 401, refusal(401), 1, /problem login .*\n +Check --user/],
    ["a server that is not ready", /version/, 503, {}, 1, /problem reach .*\n +Check --arango-url/],
    ["a collection that may not be read", /pets\/count/, 403, refusal(403), 1, /problem rights .*\n +Grant Read Only/],
    ["an old version", /version/, 200, { version: "3.9.1" }, 0, /warning version .*3\.9\.1/],
    ["more rights than needed", /_api\/user/, 200, { result: "rw" }, 0, /warning rights .*\n +To serve/],
  ])("says what to do about %s", async (_name, path, code, body, status, expected) => {
    answering(path, code, body);
    expect(await run("doctor")).toMatchObject({ status, stdout: expect.stringMatching(expected) });
  });
});
