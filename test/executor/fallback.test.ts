import { library } from "../support/library.js";
import { serving } from "../support/serving.js";

it("answers by graphql-js's executor where graphql lacks the internals that ours needs", async () => {
  const missing = jest.fn(() => {
    throw new Error("Cannot find module.");
  });
  // graphql-js is loaded by now, so only the gateway misses the file.
  jest.doMock("graphql/execution/collectFields.js", missing);
  const served = await serving(library);

  expect(await served.paths({ nodes: [{ id: "t", collection: "Topic" }] })).toEqual([["Topic/sea"]]);
  expect(await served.refusal({ nodes: [], typo: 1 })).toMatchObject({ code: "BAD_USER_INPUT" });
  expect(missing).toHaveBeenCalledTimes(1);
});
