import { Command } from "commander";
import { parse } from "graphql";
import { didYouMean, quote } from "../../errors/did-you-mean.js";
import { runOperation } from "../../graphql/run-operation.js";
import type { Warning } from "../../pattern/reading.js";
import { withGateway } from "../lifetime.js";
import { addLimitOptions, addSourceOptions, wholeNumber } from "../options.js";
import { readPatternFile } from "../pattern-file.js";
import { type PrintedPath, readablePath } from "../readable-paths.js";
import { oneLine } from "../terminal.js";

const ARGUMENTS = {
  pattern: "PatternQueryInput!",
  first: "Int",
  maxPaths: "Int",
  maxStartNodes: "Int",
  orderBy: "[OrderInput!]",
};
const NAMES = Object.keys(ARGUMENTS);

const OPERATION = `query (${Object.entries(ARGUMENTS)
  .map(([name, type]) => `$${name}: ${type}`)
  .join(", ")}) {
  patternQuery(${NAMES.map((name) => `${name}: $${name}`).join(", ")}) {
    paths { vertices { _id _document } edges { _id _from _to _collection _document _via { _id } } }
    pageInfo { hasNextPage }
    warnings { code message path }
  }
}`;

interface Result {
  readonly paths: readonly PrintedPath[];
  readonly pageInfo: { readonly hasNextPage: boolean };
  readonly warnings: readonly Warning[];
}

export function queryCommand(): Command {
  return addLimitOptions(addSourceOptions(new Command("query").description("run a pattern file and print its paths")))
    .argument("<file>", "a pattern as JSON, or - for standard input")
    .option("--first <number>", "how many matches to show (default: 100)", wholeNumber(0))
    .option("--json", "print JSON, with whole documents")
    .action(async (file: string, { first, json }: { first?: number; json?: boolean }, command: Command) => {
      const given = await readPatternFile(file);
      const stray = Object.keys(given).find((name) => !NAMES.includes(name));
      if (stray !== undefined)
        throw new Error(`${file}: ${quote(stray)} is no argument of patternQuery.${didYouMean(stray, NAMES)}`);
      const variables = first === undefined ? given : { ...given, first, maxPaths: null };

      await withGateway(command, async ({ schema }) => {
        const { data, errors } = await runOperation(schema, { document: parse(OPERATION), variables });
        if (errors?.[0]) throw errors[0].originalError ?? errors[0];
        const result = data?.patternQuery as Result;
        if (json) console.log(JSON.stringify(result, null, 2));
        else printReadably(result);
      });
    });
}

function printReadably({ paths, pageInfo, warnings }: Result): void {
  for (const path of paths) console.log(readablePath(path));
  for (const { path, message } of warnings) console.error(oneLine(`warning: ${path ? `${path}: ` : ""}${message}`));
  console.error(
    `${paths.length} ${paths.length === 1 ? "path" : "paths"}${pageInfo.hasNextPage ? "; there are more (see --first)" : ""}.`,
  );
}
