// Lets `npm start` and `npm test` be the only command that a fresh clone needs.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const run = (command) => execSync(command, { stdio: "inherit" });
const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

if (!existsSync("node_modules")) run("npm ci --include=dev --no-audit --no-fund");

const sources = readdirSync("src", { recursive: true }).map((file) => join("src", file));
if (sources.some((file) => changedAt(file) > changedAt("dist/cli/main.js"))) run("npm run build");
