import { finding, monitored } from "./support.js";

const ALL_SLOW = { slowQueryMs: 0, adminToken: "sesame" };

const listed = async (gateway: Awaited<ReturnType<typeof monitored>>) =>
  ((await (await gateway.slowQueries("Bearer sesame")).json()) as any).queries;

afterEach(() => jest.restoreAllMocks());

it("does not exist without an admin token", async () => {
  const gateway = await monitored();

  expect((await gateway.slowQueries("Bearer undefined")).status).toBe(404);
});

it("needs exactly the admin token", async () => {
  const gateway = await monitored(ALL_SLOW);

  for (const header of [undefined, "Bearer", "Bearer sesam", "Bearer sesame2", "Bearer SESAME", "sesame"]) {
    const response = await gateway.slowQueries(header);
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
  }
  expect((await gateway.slowQueries("bearer sesame")).status).toBe(200);
});

it("lists only the latest, newest first and without values", async () => {
  const gateway = await monitored({ ...ALL_SLOW, slowQueriesKept: 2 });

  for (const id of ["1", "2", "3"]) await gateway.post(finding("Ann"), { "x-request-id": id });

  const queries = await listed(gateway);
  expect(queries).toMatchObject([{ requestId: "3", shape: "(n0:Person {name})" }, { requestId: "2" }]);
  expect(JSON.stringify(queries)).not.toContain("Ann");
});

it("leaves out a query that was logged but not slow", async () => {
  const gateway = await monitored({ adminToken: "sesame", logSampleRate: 1 });

  await gateway.post(finding("Ann"));

  expect(await listed(gateway)).toEqual([]);
});

it("forgets a query after the retention time", async () => {
  const gateway = await monitored({ ...ALL_SLOW, slowQueryRetention: 60 });
  const start = Date.now();
  const clock = jest.spyOn(Date, "now").mockReturnValue(start);
  await gateway.post(finding("Ann"));

  clock.mockReturnValue(start + 59_000);
  expect(await listed(gateway)).toHaveLength(1);
  clock.mockReturnValue(start + 61_000);
  expect(await listed(gateway)).toEqual([]);
});
