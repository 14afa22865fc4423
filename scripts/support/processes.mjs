// Starts the built command in processes of its own, which end with the script.
import { fork } from "node:child_process";
import { once } from "node:events";

const MAIN = new URL("../../dist/cli/main.js", import.meta.url);
const PROBE = new URL("probe.mjs", import.meta.url);
const PATIENCE_MS = 60_000;

const children = new Set();
process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Runs a command, or another script, that listens on loopback, and waits until it has printed where. */
export async function start(args, { port = 0, heapMegabytes, script = MAIN, env: settings } = {}) {
  // The caller's settings could point the process at a real database.
  const env = Object.entries(process.env).filter(([name]) => !/^(ARANGO_|GATEWAY_|PORT$|HOST$)/.test(name));
  const cap = heapMegabytes ? [`--max-old-space-size=${heapMegabytes}`] : [];
  const child = fork(script, [...args, "--port", String(port)], {
    execArgv: ["--expose-gc", `--import=${PROBE}`, ...cap],
    env: { ...Object.fromEntries(env), ...settings },
    silent: true,
  });
  children.add(child);
  let complaints = "";
  child.stderr.on("data", (chunk) => (complaints = (complaints + chunk).slice(-2000)));
  const closed = once(child, "close");
  const unlessEnded = (promise) =>
    Promise.race([
      promise,
      closed.then(() => Promise.reject(new Error(`${args[0] ?? script} has ended.\n${complaints}`))),
    ]);
  const url = await unlessEnded(
    new Promise((resolve) => {
      child.stdout.on("data", (chunk) => {
        const found = /http:\/\/[\d.]+:\d+/.exec(chunk);
        if (found) resolve(found[0]);
      });
    }),
  );
  return {
    url,
    /** Runs a command of probe.mjs. */
    async probe(command) {
      child.send(command, () => {});
      return (await unlessEnded(once(child, "message")))[0];
    },
    async kill() {
      child.kill("SIGKILL");
      await closed;
    },
  };
}

export async function ask({ url }, request) {
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  return response.json();
}

/** For a request that must succeed. */
export async function dataOf(gateway, request) {
  const { data, errors } = await ask(gateway, request);
  if (errors) throw new Error(`The gateway refused a request: ${errors[0].message}`);
  return data;
}
