import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { buildSchema, findBreakingChanges, findDangerousChanges, printSchema } from "graphql";
import { servingDemo } from "../support/serving.js";

const CONTRACT = resolve(__dirname, "../../../shared/design/contract.graphql");

(existsSync(CONTRACT) ? it : it.skip)("has every type, field, argument and default of the contract", async () => {
  const contract = buildSchema(readFileSync(CONTRACT, "utf8"));
  const ours = buildSchema(printSchema((await servingDemo({ allowWrites: true })).gateway.schema));
  const changedDefaults = findDangerousChanges(contract, ours).filter(({ type }) => type.includes("DEFAULT"));

  expect([...findBreakingChanges(contract, ours), ...changedDefaults]).toEqual([]);
});
