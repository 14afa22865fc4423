import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printed } from "./query-files.js";
import { recordingQueries } from "./sent-queries.js";
import { SHAPES } from "./shapes.js";

const FOLDER = join(__dirname, "snapshots");
const rewriting = process.env.npm_lifecycle_event === "snapshots";

let queriesFor: Awaited<ReturnType<typeof recordingQueries>>;
beforeAll(async () => {
  queriesFor = await recordingQueries();
  mkdirSync(FOLDER, { recursive: true });
});

it.each(Object.entries(SHAPES))("sends the AQL in snapshots/%s.aql", async (name, shape) => {
  const queries = await queriesFor(shape);
  // Queries that run side by side arrive in any order.
  const text = queries.map(printed).sort().join("\n");
  const file = join(FOLDER, `${name}.aql`);
  if (rewriting) writeFileSync(file, text);

  expect(queries).not.toEqual([]);
  expect(text).toBe(readFileSync(file, "utf8"));
});

it("keeps no snapshot without a shape", () => {
  const strays = () => readdirSync(FOLDER).filter((file) => !(file.replace(/\.aql$/, "") in SHAPES));
  if (rewriting) for (const file of strays()) rmSync(join(FOLDER, file));

  expect(strays()).toEqual([]);
});
