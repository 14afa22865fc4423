import { join } from "node:path";
import { listening } from "../support/cli.js";
import { folderOf } from "../support/folder.js";

// Only the gateway asks for the file by the package's name, so graphql-js itself still finds it.
const HIDE_INTERNALS = `
  const { prototype } = require("node:module");
  const load = prototype.require;
  prototype.require = function (name) {
    if (name !== "graphql/execution/collectFields.js") return load.call(this, name);
    console.error("missed");
    throw new Error("Cannot find module.");
  };`;

it("answers by graphql-js's executor where graphql lacks the internals that ours needs", async () => {
  const preload = join(folderOf({ "hide.cjs": HIDE_INTERNALS }), "hide.cjs");
  const data = folderOf({ "Topic.jsonl": '{ "_key": "sea" }' });
  const { url, child, ended } = await listening(["serve", "--data", data], { NODE_OPTIONS: `--require "${preload}"` });
  const search = async (pattern: object): Promise<any> => {
    const query =
      "query ($pattern: PatternQueryInput!) { patternQuery(pattern: $pattern) { paths { start { _id } } } }";
    const body = JSON.stringify({ query, variables: { pattern } });
    return (
      await fetch(`${url}/graphql`, { method: "POST", headers: { "content-type": "application/json" }, body })
    ).json();
  };

  expect(await search({ nodes: [{ id: "t", collection: "Topic" }] })).toEqual({
    data: { patternQuery: { paths: [{ start: { _id: "Topic/sea" } }] } },
  });
  expect(await search({ nodes: [], typo: 1 })).toMatchObject({ errors: [{ extensions: { code: "BAD_USER_INPUT" } }] });
  child.kill();
  expect((await ended).stderr.match(/^missed$/gm)).toHaveLength(1);
});
