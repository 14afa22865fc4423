import { serverAudits } from "graphql-http";
import { library } from "../support/library.js";
import { serving } from "../support/serving.js";

it("passes every MUST of graphql-http's audit", async () => {
  const { url } = await serving(library);
  const musts = serverAudits({ url: `${url}/graphql` }).filter(({ name }) => name.startsWith("MUST"));
  const results = await Promise.all(musts.map(({ fn }) => fn()));

  expect(musts.length).toBeGreaterThan(10);
  expect(results.flatMap((result) => (result.status === "ok" ? [] : `${result.name}: ${result.reason}`))).toEqual([]);
});
