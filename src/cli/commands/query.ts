import { Command, Option } from "commander";
import { explain, readableExplanation, writeDebugDump } from "../explaining.js";
import { type Format, FORMATS, writeExport } from "../export/formats.js";
import { Pages } from "../export/pages.js";
import { withGateway } from "../lifetime.js";
import { addLimitOptions, addSourceOptions, wholeNumber } from "../options.js";
import { readPatternFile } from "../pattern-file.js";
import { Question, type Warned } from "../question.js";
import { type PrintedPath, readablePath } from "../readable-paths.js";
import { oneLine } from "../terminal.js";

const SELECTION = `paths { vertices { _id _document } edges { _id _from _to _collection _document _via { _id } } }
  pageInfo { hasNextPage }`;

interface QueryOptions {
  readonly first?: number;
  readonly json?: boolean;
  readonly format?: Format;
  readonly explain?: boolean;
  readonly profile?: boolean;
  readonly debugDump?: string;
}

interface Result {
  readonly paths: readonly PrintedPath[];
  readonly pageInfo: { readonly hasNextPage: boolean };
}

export function queryCommand(): Command {
  return addLimitOptions(addSourceOptions(new Command("query").description("run a pattern file and print its paths")))
    .argument("<file>", "a pattern as JSON, or - for standard input")
    .option("--first <number>", "how many matches to show (default: 100, or all with --format)", wholeNumber(0))
    .option("--json", "print JSON, with whole documents")
    .addOption(
      new Option("--format <name>", "write every match, for pandas or Gephi")
        .choices(Object.keys(FORMATS))
        .conflicts(["json", "explain", "profile"]),
    )
    .option("--explain", "print the steps, the AQL, the database's plan and advice, and run nothing")
    .option("--profile", "as --explain, but run it and print what each operation took")
    .option("--debug-dump <file>", "write what a bug report needs, with no documents and no credentials")
    .action(async (path: string, options: QueryOptions, command: Command) => {
      const { first, json = false, format, profile = false } = options;
      const file = await readPatternFile(path);

      await withGateway(command, async (gateway) => {
        const question = new Question(gateway, file, first);
        if (options.debugDump) await writeDebugDump(options.debugDump, question);
        if (format) await printAll(question, format);
        else if (options.explain || profile) await printExplanation(question, profile, json);
        else await printPage(question, json);
      });
    });
}

const warningLines = (warnings: Warned["warnings"]): string[] =>
  warnings.map(({ path, message }) => oneLine(`warning: ${path ? `${path}: ` : ""}${message}`));

function printWarnings(warnings: Warned["warnings"]): void {
  for (const line of warningLines(warnings)) console.error(line);
}

function printCount(count: number, [one, many]: readonly [string, string], hasMore: boolean): void {
  console.error(`${count} ${count === 1 ? one : many}${hasMore ? "; there are more (see --first)" : ""}.`);
}

async function printExplanation(question: Question, withProfile: boolean, json: boolean): Promise<void> {
  const explained = await explain(question, withProfile);
  console.log(json ? JSON.stringify(explained, null, 2) : readableExplanation(explained));
  printWarnings(explained.warnings);
}

async function printPage(question: Question, json: boolean): Promise<void> {
  const result = await question.ask<Result>("patternQuery", SELECTION);
  if (json) console.log(JSON.stringify(result, null, 2));
  else for (const path of result.paths) console.log(readablePath(path));
  printWarnings(result.warnings);
  if (!json) printCount(result.paths.length, ["path", "paths"], result.pageInfo.hasNextPage);
}

async function printAll(question: Question, format: Format): Promise<void> {
  // Every page repeats the warnings.
  const printed = new Set<string>();
  const pages = await Pages.open(question, (warnings) => {
    for (const line of warningLines(warnings).filter((each) => !printed.has(each))) {
      printed.add(line);
      console.error(line);
    }
  });
  await writeExport(format, pages, process.stdout);
  printCount(pages.count, ["match", "matches"], pages.hasMore);
}
