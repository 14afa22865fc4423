import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders under `src`, each with those that it may import from. See docs/architecture.md. */
const mayImport = {
  errors: [],
  embedded: [],
  catalog: ["errors"],
  pattern: ["errors", "catalog"],
  access: ["errors", "catalog", "pattern"],
  planner: ["errors", "catalog", "pattern"],
  compiler: ["errors", "catalog", "pattern", "planner"],
  database: ["errors", "catalog"],
  import: ["errors", "catalog", "database"],
  matching: ["errors", "catalog", "pattern", "planner", "compiler", "database"],
  changes: ["errors", "catalog", "pattern", "planner", "compiler", "database", "matching"],
  graphql: ["errors", "catalog", "pattern", "matching", "changes"],
  gateway: ["errors", "catalog", "pattern", "access", "database", "import", "embedded", "matching", "graphql"],
  client: [],
  library: ["errors", "catalog", "pattern", "graphql", "gateway"],
  server: ["errors", "catalog", "pattern", "graphql", "gateway"],
  cli: ["errors", "catalog", "pattern", "database", "import", "embedded", "graphql", "gateway", "server"],
};

const oneWayImports = Object.entries(mayImport).map(([folder, allowed]) => {
  const barred = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join("|")})/`, message: `Imports run one way: see docs/architecture.md.` },
    ...(folder === "database" ? [] : [{ regex: "^arangojs", message: "Only src/database talks to arangojs." }]),
  ];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "browser/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  oneWayImports,
);
