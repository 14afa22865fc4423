import { library } from "../support/library.js";
import { serving } from "../support/serving.js";

it("keeps a query that is in use parsed, while others pass through the cache", async () => {
  const served = await serving(library);
  const operations = new Set<unknown>();
  served.gateway.schema.getQueryType()!.getFields().vertex!.resolve = (_root, _args, _context, { operation }) =>
    void operations.add(operation);

  for (let i = 0; i < 20; i++) {
    await served.data('{ vertex(id: "Person/ann") { _id } }');
    await served.data(`{ __typename } # ${i} ${"x".repeat(16_000)}`);
  }

  expect(operations.size).toBe(1);
});
