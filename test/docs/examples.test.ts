import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Served, servingDemo } from "../support/serving.js";

const DOCS = join(__dirname, "../../docs");

/** A fenced block, with the comments that stand directly above it. */
const BLOCK = /^(?<comments>(?:<!--.*-->\s*)*)^```(?<language>\w*)\n(?<body>[^]*?)^```$/gm;

interface Example {
  readonly place: string;
  readonly operation: string;
  readonly answer?: string;
}

/**
 * A `graphql` block is an operation on the demo graph, and a `json` block directly after it is its `data`.
 * `<!-- not run: reason -->` above the operation leaves it out.
 */
function examplesIn(page: string, markdown: string): Example[] {
  const blocks = [...markdown.matchAll(BLOCK)];
  return blocks.flatMap((block, i) => {
    const { comments, language, body } = block.groups!;
    if (language !== "graphql" || /<!-- not run: \S.*-->/.test(comments!)) return [];
    const next = blocks[i + 1];
    const isAnswered =
      next?.groups!.language === "json" && markdown.slice(block.index + block[0].length, next.index).trim() === "";
    const line = markdown.slice(0, block.index + comments!.length).split("\n").length;
    return [{ place: `${page}:${line}`, operation: body!, answer: isAnswered ? next.groups!.body : undefined }];
  });
}

const examples = readdirSync(DOCS)
  .filter((name) => name.endsWith(".md"))
  .flatMap((name) => examplesIn(`docs/${name}`, readFileSync(join(DOCS, name), "utf8").replaceAll("\r\n", "\n")));

let gateway: Served;
/** The examples of the page on changes build on each other, in a graph of their own. */
let changing: Served;
beforeAll(async () => {
  [gateway, changing] = await Promise.all([servingDemo({ typedFields: true }), servingDemo({ allowWrites: true })]);
});

it("finds examples in the docs", () => {
  expect(examples).not.toEqual([]);
});

it("pairs an operation only with the answer directly after it, and leaves out what is marked", () => {
  const markdown = [
    "```graphql\n{ a }\n```",
    "<!-- prettier-ignore -->\n```json\n1\n```",
    "```graphql\n{ b }\n```",
    "Something else:",
    "```json\n2\n```",
    "<!-- not run: it writes -->\n<!-- prettier-ignore -->\n```graphql\n{ c }\n```",
  ].join("\n\n");

  expect(examplesIn("page", markdown)).toEqual([
    { place: "page:1", operation: "{ a }\n", answer: "1\n" },
    { place: "page:10", operation: "{ b }\n" },
  ]);
});

it.each(examples.map((example) => [example.place, example] as const))(
  "answers %s as shown",
  async (place, { operation, answer }) => {
    const data = await (place.startsWith("docs/changes.md") ? changing : gateway).data(operation);

    if (answer !== undefined) expect(data).toEqual(JSON.parse(answer));
  },
);
