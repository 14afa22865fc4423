// Lets `npm start` and `npm test` be the only command that a fresh clone needs.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const run = (command) => execSync(command, { stdio: "inherit" });
const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

if (!existsSync("node_modules")) run("npm ci --include=dev --no-audit --no-fund");

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
const isStale = (output, sources) => sources.some((file) => changedAt(file) > changedAt(output));

if (
  isStale("dist/cli/main.js", filesIn("src")) ||
  isStale("dist/browser/graphiql.js", [...filesIn("browser"), "scripts/bundle.mjs"])
)
  run("npm run build");
