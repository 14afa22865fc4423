import { Command } from "commander";
import { didYouMean, quote } from "../../errors/did-you-mean.js";
import { explain, type Explained, readableExplanation, writeDebugDump } from "../explaining.js";
import { withGateway } from "../lifetime.js";
import { addLimitOptions, addSourceOptions, wholeNumber } from "../options.js";
import { readPatternFile } from "../pattern-file.js";
import { ARGUMENTS, askField } from "../pattern-operation.js";
import { type PrintedPath, readablePath } from "../readable-paths.js";
import { oneLine } from "../terminal.js";

const NAMES = Object.keys(ARGUMENTS);

const SELECTION = `paths { vertices { _id _document } edges { _id _from _to _collection _document _via { _id } } }
  pageInfo { hasNextPage } warnings { code message path }`;

interface QueryOptions {
  readonly first?: number;
  readonly json?: boolean;
  readonly explain?: boolean;
  readonly profile?: boolean;
  readonly debugDump?: string;
}

interface Result {
  readonly paths: readonly PrintedPath[];
  readonly pageInfo: { readonly hasNextPage: boolean };
  readonly warnings: Explained["warnings"];
}

export function queryCommand(): Command {
  return addLimitOptions(addSourceOptions(new Command("query").description("run a pattern file and print its paths")))
    .argument("<file>", "a pattern as JSON, or - for standard input")
    .option("--first <number>", "how many matches to show (default: 100)", wholeNumber(0))
    .option("--json", "print JSON, with whole documents")
    .option("--explain", "print the steps, the AQL, the database's plan and advice, and run nothing")
    .option("--profile", "as --explain, but run it and print what each operation took")
    .option("--debug-dump <file>", "write what a bug report needs, with no documents and no credentials")
    .action(async (file: string, options: QueryOptions, command: Command) => {
      const { first, json, profile = false } = options;
      const given = await readPatternFile(file);
      const stray = Object.keys(given).find((name) => !NAMES.includes(name));
      if (stray !== undefined)
        throw new Error(`${file}: ${quote(stray)} is no argument of patternQuery.${didYouMean(stray, NAMES)}`);
      const variables = first === undefined ? given : { ...given, first, maxPaths: null };

      await withGateway(command, async (gateway) => {
        if (options.debugDump) await writeDebugDump(options.debugDump, gateway, variables);
        if (options.explain || profile) {
          const explained = await explain(gateway, variables, profile);
          console.log(json ? JSON.stringify(explained, null, 2) : readableExplanation(explained));
          if (!json) printWarnings(explained.warnings);
          return;
        }
        const result = await askField<Result>(gateway.schema, "patternQuery", SELECTION, variables);
        if (json) console.log(JSON.stringify(result, null, 2));
        else printReadably(result);
      });
    });
}

function printWarnings(warnings: Result["warnings"]): void {
  for (const { path, message } of warnings) console.error(oneLine(`warning: ${path ? `${path}: ` : ""}${message}`));
}

function printReadably({ paths, pageInfo, warnings }: Result): void {
  for (const path of paths) console.log(readablePath(path));
  printWarnings(warnings);
  console.error(
    `${paths.length} ${paths.length === 1 ? "path" : "paths"}${pageInfo.hasNextPage ? "; there are more (see --first)" : ""}.`,
  );
}
