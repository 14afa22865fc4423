import { Command, Option } from "commander";
import { isJsonObject, type JsonObject } from "../../json/json.js";
import { explain, type Explainable, readableExplanation, writeDebugDump } from "../explaining.js";
import { type Format, FORMATS, writeExport, writeTexts } from "../export/formats.js";
import { type Group, GroupPages } from "../export/group-pages.js";
import { GROUP_FORMATS, groupTable } from "../export/groups.js";
import { Pages, type PageSource } from "../export/pages.js";
import { ROW_FORMATS, rowTable, wholeTable } from "../export/rows.js";
import { parseLenientJson } from "../json-text.js";
import { withGateway } from "../lifetime.js";
import { addLimitOptions, addSourceOptions, wholeNumber } from "../options.js";
import { readPatternFile } from "../pattern-file.js";
import { Question, type Warned } from "../question.js";
import { type PrintedPath, readablePath } from "../readable-paths.js";
import { printWarning } from "../terminal.js";
import { TextQuestion } from "../text-question.js";

const SELECTION = `paths { vertices { _id _document } edges { _id _from _to _collection _document _via { _id } } }
  pageInfo { hasNextPage }`;

const GROUPS_SHOWN = 100;

interface QueryOptions {
  readonly text?: string;
  readonly parameters?: string;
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
  return addLimitOptions(
    addSourceOptions(
      new Command("query").description("run a pattern or a MATCH text, and print its paths, groups or rows"),
    ),
  )
    .argument("[file]", "a pattern as JSON or a MATCH text, or - for standard input")
    .option("--text <text>", "a MATCH text, in place of a file")
    .option("--parameters <json>", `the value of each $name in the text, such as '{ "name": "Ada" }'`)
    .option(
      "--first <number>",
      "how many matches, groups or rows to show (default: 100, or all with a text or --format)",
      wholeNumber(0),
    )
    .option("--json", "print JSON, with whole documents")
    .addOption(
      new Option("--format <name>", "write every match, group or row, for pandas or Gephi")
        .choices(Object.keys(FORMATS))
        .conflicts(["json", "explain", "profile"]),
    )
    .option("--explain", "print the steps, the AQL, the database's plan and advice, and run nothing")
    .option("--profile", "as --explain, but run it and print what each operation took")
    .option("--debug-dump <file>", "write what a bug report needs, with no documents and no credentials")
    .action(async (path: string | undefined, options: QueryOptions, command: Command) => {
      const { first, json = false, format, profile = false } = options;
      if ((path === undefined) === (options.text === undefined)) throw new Error("Give either a file or --text.");
      const file = path === undefined ? { text: options.text as string } : await readPatternFile(path);
      if ("text" in file) {
        const args = { text: file.text, parameters: readParameters(options.parameters) };
        return withGateway(command, (gateway) => answerText(new TextQuestion(gateway, args, first), options));
      }
      if (options.parameters !== undefined)
        throw new Error("--parameters is for a MATCH text, and this file holds a pattern.");
      const groups = "groups" in file ? file.groups : undefined;

      await withGateway(command, async (gateway) => {
        const question = new Question(gateway, file, groups ? undefined : first);
        const grouping = groups && { ...groups, first: first ?? groups.first };
        if (options.debugDump) await writeDebugDump(options.debugDump, question);
        if (options.explain || profile) {
          await printExplanation(question, profile, json);
          if (grouping) printWarning("groups: This explains how the matches are found, but not how they are grouped.");
        } else if (grouping)
          await (format ? printAllGroups(question, grouping, format) : printGroups(question, grouping, json));
        else await (format ? printAll(question, format) : printPage(question, json));
      });
    });
}

function readParameters(json = "{}"): JsonObject {
  const parameters = parseLenientJson(json, "--parameters");
  if (isJsonObject(parameters)) return parameters;
  throw new Error(`--parameters takes a JSON object, such as '{ "name": "Ada" }'.`);
}

async function answerText(question: TextQuestion, options: QueryOptions): Promise<void> {
  const { json = false, format, profile = false } = options;
  if (options.debugDump) await writeDebugDump(options.debugDump, question);
  if (options.explain || profile) return printExplanation(question, profile, json);

  const warnings: Warned["warnings"][number][] = [];
  const warn = onceEach((found) => {
    warnings.push(...found);
    printWarnings(found);
  });
  const source: PageSource = {
    async *select<Selected>(selection: string): AsyncGenerator<Selected> {
      for await (const page of question.pages<Selected>(selection)) {
        warn(page.warnings);
        yield page as Selected;
      }
    },
  };
  if (json) {
    const table = await wholeTable(source);
    return console.log(JSON.stringify({ ...table, pageInfo: { hasNextPage: question.hasMore }, warnings }, null, 2));
  }
  await writeTexts((format ? ROW_FORMATS[format] : rowTable)(source), process.stdout);
  printCount(question.count, ["row", "rows"], question.hasMore);
}

function printWarnings(warnings: Warned["warnings"]): void {
  for (const { path, message } of warnings) printWarning(`${path ? `${path}: ` : ""}${message}`);
}

function printCount(count: number, [one, many]: readonly [string, string], hasMore: boolean): void {
  console.error(`${count} ${count === 1 ? one : many}${hasMore ? "; there are more (see --first)" : ""}.`);
}

async function printExplanation(question: Explainable, withProfile: boolean, json: boolean): Promise<void> {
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

/** Every page repeats the warnings, so this passes each on only once. */
function onceEach(take: (warnings: Warned["warnings"]) => void): (warnings: Warned["warnings"]) => void {
  const seen = new Set<string>();
  return (warnings) => take(warnings.filter((each) => seen.size < seen.add(JSON.stringify(each)).size));
}

async function printAll(question: Question, format: Format): Promise<void> {
  const pages = await Pages.open(question, onceEach(printWarnings));
  await writeExport(format, pages, process.stdout);
  printCount(pages.count, ["match", "matches"], pages.hasMore);
}

async function printGroups(question: Question, grouping: JsonObject, json: boolean): Promise<void> {
  const warnings: Warned["warnings"][number][] = [];
  const shown = { ...grouping, first: grouping.first ?? GROUPS_SHOWN };
  const pages = new GroupPages(
    question,
    shown,
    onceEach((found) => warnings.push(...found)),
  );
  const groups: Group[] = [];
  for await (const page of pages.select()) for (const group of page) groups.push(group);

  if (json) console.log(JSON.stringify({ groups, pageInfo: { hasNextPage: pages.hasMore }, warnings }, null, 2));
  else for (const line of groupTable(grouping, groups)) console.log(line);
  printWarnings(warnings);
  if (!json) printCount(pages.count, ["group", "groups"], pages.hasMore);
}

async function printAllGroups(question: Question, grouping: JsonObject, format: Format): Promise<void> {
  if (format === "graphml")
    throw new Error('Groups are no graph. Give --format csv or jsonl, or take "groups" out of the file.');
  const pages = new GroupPages(question, grouping, onceEach(printWarnings));
  await writeTexts(GROUP_FORMATS[format](pages), process.stdout);
  printCount(pages.count, ["group", "groups"], pages.hasMore);
}
