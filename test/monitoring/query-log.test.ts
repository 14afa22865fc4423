import { renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { engineCount } from "../support/real-server.js";
import { finding, monitored } from "./support.js";

afterEach(() => jest.restoreAllMocks());

it("says who asked what, and what it cost, without the values", async () => {
  const gateway = await monitored({ logSampleRate: 1 });

  const response = await gateway.post(finding("Ann"));

  expect(gateway.log()).toEqual([
    {
      level: "info",
      msg: "query",
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      requestId: response.headers.get("x-request-id"),
      caller: "127.0.0.1",
      operation: "Find",
      purpose: "page",
      shape: "(n0:Person {name})",
      aql: gateway.proxy.takeQueries()[0].query.replace(/^\/\*.*?\*\/ /, ""),
      durationMs: expect.any(Number),
      roundTrips: 1,
      peakMemoryBytes: expect.any(Number),
      documentsRead: engineCount(3),
      cached: false,
      outcome: "OK",
    },
  ]);
  expect(gateway.logText()).not.toContain("Ann");
});

it("logs a failed query but not a fast one by default", async () => {
  const gateway = await monitored();

  await gateway.post(finding("Ann"));
  gateway.timeOutQueries();
  await gateway.post(finding("Ben"));

  expect(gateway.log()).toMatchObject([{ level: "error", msg: "failed query", outcome: "QUERY_TIMEOUT" }]);
});

it("logs a slow query whatever the sampling rate", async () => {
  const gateway = await monitored({ slowQueryMs: 0, logSampleRate: 0 });

  await gateway.post(finding("Ann"));

  expect(gateway.log()).toMatchObject([{ level: "warn", msg: "slow query", outcome: "OK" }]);
});

it("samples whole requests", async () => {
  const gateway = await monitored({ logSampleRate: 0.25 });
  const random = jest.spyOn(Math, "random");

  for (const draw of [0.3, 0.2]) {
    random.mockReturnValue(draw);
    await gateway.post(finding("Ann", "paths { vertices { _document } }"), { "x-request-id": `drew-${draw}` });
  }
  random.mockRestore();

  expect(gateway.log()).toMatchObject([
    { requestId: "drew-0.2", purpose: "page" },
    { requestId: "drew-0.2", purpose: "documents" },
  ]);
});

it("keeps a user's text one JSON value on one line", async () => {
  const gateway = await monitored({ logSampleRate: 1, logBindValues: true });
  const text = '"}\r\n{"msg":"forged %s"}\\\u001b[2J\u0085\u009b\u2028\u2029';

  await gateway.post(finding(text));

  expect(gateway.logText()).toMatch(/^[ -~]+\n$/);
  expect(Object.values(gateway.log()[0].bindVars)).toContain(text);
});

it("cuts a very long operation name", async () => {
  const gateway = await monitored({ logSampleRate: 1 });
  const request = finding("Ann");

  await gateway.post({ ...request, query: request.query.replace("Find", "F".repeat(5000)) });

  expect(gateway.log()[0].operation).toBe("F".repeat(128));
});

it("sends a sane request id back, and replaces any other", async () => {
  const gateway = await monitored();
  const idFor = async (id: string) =>
    (await gateway.post({ query: "{ __typename }" }, { "x-request-id": id })).headers.get("x-request-id");

  expect(await idFor("Root=1-abc_2")).toBe("Root=1-abc_2");
  for (const id of ["", 'a "b"', "x".repeat(129)]) expect(await idFor(id)).toMatch(/^[\da-f-]{36}$/);
});

it("tells the log, and not the client, of an error that nobody worded", async () => {
  const gateway = await monitored();
  gateway.failWith(new TypeError("Oops"));

  const { errors }: any = await (await gateway.post(finding("Ann"), { "x-request-id": "r1" })).json();

  expect(errors).toMatchObject([{ message: "The gateway failed. Its log has the cause." }]);
  expect(gateway.log()).toEqual([
    {
      level: "error",
      msg: "unexpected error",
      time: expect.any(String),
      requestId: "r1",
      caller: "127.0.0.1",
      operation: "Find",
      error: "TypeError: Oops",
    },
  ]);
});

it("starts a new file when the old one is moved away", async () => {
  const gateway = await monitored({ logSampleRate: 1 });
  await gateway.post(finding("Ann"));

  renameSync(gateway.logFile, `${gateway.logFile}.1`);
  await gateway.post(finding("Ann"), { "x-request-id": "later" });

  expect(gateway.log()).toMatchObject([{ requestId: "later" }]);
});

it("still answers, and logs to standard error, when the file cannot be written", async () => {
  const gateway = await monitored({ logSampleRate: 1 });
  const printed = jest.spyOn(console, "error").mockImplementation();
  rmSync(dirname(gateway.logFile), { recursive: true });

  expect(await (await gateway.post(finding("Ann"))).json()).not.toHaveProperty("errors");
  expect(printed.mock.calls).toEqual([[expect.stringContaining('"operation":"Find"')]]);
});
