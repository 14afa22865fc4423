// A file of queries has each one's text, then its bind variables as comments, and an empty line before the next.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { SentQuery } from "./sent-queries.js";

export function printed({ query, bindVars }: SentQuery): string {
  const values = Object.entries(bindVars ?? {}).map(([name, value]) => `// @${name} = ${JSON.stringify(value)}`);
  // The leading comment names the request, and differs on each run.
  const text = [query.replace(/^\/\*.*?\*\/ /, ""), ...values].join("\n") + "\n";
  // The server numbers the indexes that were given no name.
  return text.replace(/"idx_\d+"/g, '"idx"');
}

export function readQueries(file: string): SentQuery[] {
  const bytes = readFileSync(file);
  const texts = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n\n");
  return texts.map((query) => {
    const values = [...query.matchAll(/^\/\/ @(\S+) = (.*)$/gm)].map(([, name, json]) => [name, JSON.parse(json)]);
    return { query, bindVars: Object.fromEntries(values) };
  });
}
