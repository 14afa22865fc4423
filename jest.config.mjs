export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  // The mode of the results cache holds for a whole server, so files that share one must take turns.
  ...(process.env.ARANGO_URL && { maxWorkers: 1 }),
  testTimeout: 60_000,
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  // jose is ESM only.
  transformIgnorePatterns: ["/node_modules/(?!jose/)"],
  transform: {
    "\\.[jt]s$": [
      "@swc/jest",
      {
        jsc: {
          target: "es2023",
          parser: { syntax: "typescript", decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        },
      },
    ],
  },
};
