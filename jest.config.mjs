import { readFileSync } from "node:fs";
import jsc from "./test/support/jest/swc-options.cjs";

const { dependencies, devDependencies, peerDependencies } = JSON.parse(
  readFileSync(new URL("package.json", import.meta.url), "utf8"),
);
// Jest passes its own packages through the transformers too, before there is an environment.
const packages = Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies }).filter(
  (name) => !/jest|@swc/.test(name),
);
const root = import.meta.dirname.replaceAll("\\", "/").replace(/[$()*+.?[\]^{|}]/g, ".");

export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  // The mode of the results cache holds for a whole server, so files that share one must take turns.
  maxWorkers: process.env.ARANGO_URL ? 1 : "100%",
  testTimeout: 60_000,
  testEnvironment: "<rootDir>/test/support/jest/environment.cjs",
  // Modules outlive a test file, so jest must not empty the objects that they left in its globals.
  testEnvironmentOptions: { globalsCleanup: "off" },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  transformIgnorePatterns: [`/node_modules/(?!(${packages.join("|")})/)`],
  transform: {
    "/node_modules/.*\\.[cm]?js$": "<rootDir>/test/support/jest/load-once.cjs",
    [`^${root}/(src|test/support/per-worker)/`]: "<rootDir>/test/support/jest/load-once.cjs",
    "\\.ts$": ["@swc/jest", { jsc }],
  },
};
