// This environment provides `requireOnce` for load-once.cjs.
const { readFileSync } = require("node:fs");
const { transformSync } = require("@swc/core");
const { TestEnvironment } = require("jest-environment-node");
const jsc = require("./swc-options.cjs");

/** Tests spy on these, compare with them or decorate by them, so they must be the ones that the modules outside the sandbox use. */
const SHARED_GLOBALS = [
  "Date",
  "Math",
  "Promise",
  "Reflect",
  "String",
  "Error",
  "RangeError",
  "SyntaxError",
  "TypeError",
];

function loadTypeScript(module, filename) {
  const options = { filename, jsc, module: { type: "commonjs" }, sourceMaps: "inline", swcrc: false };
  const { code } = transformSync(readFileSync(filename, "utf8"), options);
  module._compile(code.replace(/(require\("\.[^"]*)\.js"/g, '$1.ts"'), filename);
}

module.exports = class extends TestEnvironment {
  #workerConsole = console;

  async setup() {
    await super.setup();
    require.extensions[".ts"] = loadTypeScript;
    this.global.requireOnce = require;
    for (const name of SHARED_GLOBALS) this.global[name] = globalThis[name];
    globalThis.console = this.global.console;
  }

  async teardown() {
    globalThis.console = this.#workerConsole;
    await super.teardown();
  }
};
