import fc from "fast-check";
import { FUNCTIONS } from "../../src/embedded/functions/index.js";
import type { Served } from "../support/serving.js";

export interface Query {
  query: string;
  bindVars?: Record<string, unknown>;
}

const oneOf = (words: string): fc.Arbitrary<string> => fc.constantFrom(...words.trim().split(/\s+/));
const bare = (query: string): Query => ({ query });

/** The parts in a row, with spaces between. */
const row = (...parts: (string | fc.Arbitrary<string>)[]): fc.Arbitrary<string> =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));

const numbers = oneOf(`0 1 2 3 -1 -0 0.5 1e-400 1e308 -1e308 1e999 2147483648 4294967296 9007199254740993
  0xffffffffffffffffff 0b1 ${"9".repeat(400)} 10000001 8640000000000001`);
const oddUnit = fc.oneof(
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  fc.constantFrom(
    ..."\0\u00a0\u0301\u2028\u202e\ufeffßİı😀´`'\"\\\n%_([{*+?^$",
    "\ud800",
    "\udfff",
    "\\u",
    "/*",
    "*/",
    "//",
  ),
);
const oddText = fc.string({ unit: oddUnit, maxLength: 8 });
const names = oneOf("a b c name _id _key _from edges vertices __proto__ constructor toString length");
const strings = fc
  .oneof(
    oddText,
    names,
    oneOf("Person/bob-thistlewhisk Person/ / Nowhere/x 2024-02-31 9999-12-31T23:59-23:59 -1 1e999"),
  )
  .map((text) => JSON.stringify(text));
const operators = oneOf("+ - * / % == != < <= > >= && || IN LIKE =~ !~ .. ?:");
const comparisons = oneOf("== != < <= > >= IN");
const directions = oneOf("OUTBOUND INBOUND ANY");
const collections = oneOf("Person Document Cites Wrote");

const tokens = fc.oneof(
  oneOf(`FOR IN RETURN LET FILTER SORT LIMIT COLLECT INTO KEEP WITH COUNT AGGREGATE DISTINCT ALL ANY NONE NOT AT LEAST
    OUTBOUND GRAPH PRUNE OPTIONS DESC CURRENT INSERT null true ( ) [ ] { } [* [** [? , . : :: ? = ! @a @@a @ ' " \` /* //`),
  ...[numbers, strings, names, operators, collections, oneOf(Object.keys(FUNCTIONS).join("( ") + "(")],
);

export const tokenSoup = row(
  fc.constantFrom(
    "",
    "RETURN",
    "FOR a IN Person",
    "FOR a IN Person RETURN a",
    "FOR a, b, c IN 1..2 ANY 'Person/x' Wrote",
  ),
  fc.array(tokens, { maxLength: 8 }).map((all) => all.join(" ")),
).map(bare);

export const oddTexts = fc
  .tuple(fc.constantFrom("", "RETURN ", "RETURN '", 'RETURN "', "RETURN `", "RETURN 1 /*", "RETURN @"), oddText)
  .chain(([start, text]) => fc.constantFrom("", "'", '"', "`", "*/", "\\").map((end) => bare(start + text + end)));

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie("expression");
  const list = (minLength: number, maxLength: number) =>
    fc.array(inner, { minLength, maxLength }).map((all) => all.join(", "));
  const calls = Object.entries(FUNCTIONS).map(([name, [min, max]]) =>
    row(`${name}(`, list(min, Math.min(max, 7)), ")"),
  );
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.oneof(
        numbers.filter((text) => Number.isFinite(Number(text))),
        strings,
        oneOf("a b c null true [] {} [1,[2]]"),
      ),
      { weight: 4, arbitrary: fc.oneof(...calls) },
      row("(", inner, operators, inner, ")"),
      row("(", inner, oneOf("ALL ANY NONE"), comparisons, inner, ")"),
      row("[", list(0, 3), "]"),
      row("{ [", inner, "]:", inner, "}"),
      row("(", inner, ").", names),
      row("(", inner, ")[", inner, "]"),
      row("(", inner, ")[** FILTER CURRENT", operators, inner, "LIMIT", list(1, 2), "RETURN", inner, "]"),
      row("(", inner, ")[? AT LEAST (", inner, ") FILTER", inner, "]"),
    ),
  };
});

const loops = fc.oneof(
  row("FOR d IN", fc.oneof(collections, expression)),
  row("FOR d IN", collections, "FILTER d.", names, comparisons, expression),
  row(
    ...["FOR d, e, p IN", oneOf("0..0 1 1..3 0..1e300"), directions, fc.oneof(fc.constant("a"), expression)],
    ...[oneOf("Wrote Wrote,Cites GRAPH'demo'"), "PRUNE", expression],
    fc.oneof(fc.constant(""), row("OPTIONS {", oneOf("order bfs uniqueEdges vertexCollections"), ":", expression, "}")),
  ),
);
const statements = fc.oneof(
  fc.constant(""),
  row("FILTER", expression),
  row("SORT d,", expression, "LIMIT", numbers),
  row("COLLECT k =", expression, "AGGREGATE n =", oneOf("SUM MIN UNIQUE COUNT_DISTINCT AVERAGE"), "(d) INTO g"),
);

export const programs = row(
  "LET a = 'Person/bob-thistlewhisk', b = [3, 'x', null, { a: [1] }], c = FIRST(FOR x IN Person RETURN x)",
  fc.oneof(fc.constant(""), row(loops, statements)),
  "RETURN",
  expression,
).map(bare);

/** Each with `#` where the next level goes. */
const WRAPPERS = ["(#)", "[#]", "{a:#}", "{[#]:1}", "-#", "NOT #", "#+1", "1+#", "#.a", "#[*]", "#[0]", "[1][#]"]
  .concat(["1?#:1", "1?1:#", "LOWER(#)", "(RETURN #)", "(FOR x IN [#] RETURN 1)", "[1][* RETURN #]", "[1][? #]"])
  .map((wrapper) => wrapper.split("#") as [string, string]);

export const nestings = fc
  .tuple(
    fc.constantFrom("RETURN #", "FOR p IN Person FILTER p.name == # RETURN 1", "FOR p IN Topic LIMIT # RETURN 1"),
    fc.array(fc.constantFrom(...WRAPPERS), { minLength: 1, maxLength: 3 }),
    fc.oneof(fc.nat(600), fc.constantFrom(249, 499, 5000)),
    fc.boolean(),
  )
  .map(([query, wrappers, depth, isClosed]) => {
    const open = wrappers.map(([before]) => before).join("");
    const close = wrappers.map(([, after]) => after).reverse();
    return bare(query.replace("#", `${open.repeat(depth)}null${close.join("").repeat(isClosed ? depth : 0)}`));
  });

/** What the gateway sends for patterns that use most of its language. */
export async function compiledQueries(served: Served): Promise<Query[]> {
  const userData = [
    { attribute: "title", operator: "ALPHABETIC_CONTAINS_NOT", value: "sea" },
    { attribute: "year", operator: "DATE_LARGER_THAN", value: "1960-01-01" },
  ];
  const nodes = [
    { id: "p", vertexIds: ["Person/bob-thistlewhisk"] },
    { id: "d", collection: "Document", userData },
  ];
  const edge = { id: "e", source: "p", target: "d" };
  const part = { nodes: [{ id: "t" }], edges: [{ id: "f", source: "d", target: "t", name: "About" }] };
  const patterns = [
    { nodes, edges: [edge], optional: [part] },
    { nodes, edges: [{ ...edge, maxHops: 3, skip: { example: { kind: "book" } } }], uniqueness: "VERTICES" },
    { nodes, edges: [{ ...edge, maxHops: 2, shortest: true, direction: "ANY" }], absent: [part] },
  ];
  const selection = `totalCount pageInfo { endCursor } graph { vertices { _document _neighbors(first: 2) { _id } } }
    groups(by: [{ node: "d", attribute: "kind" }], measures: [{ function: SUM, of: { node: "d", attribute: "pages" } }]) { count values }`;
  for (const pattern of patterns) await served.search(pattern, selection, { first: 3 });
  return served.proxy.takeQueries().map(({ query, bindVars }) => ({ query, bindVars }));
}

/** Cuts, repeats and replaces tokens, and replaces bind values. */
export function mutationsOf(queries: Query[]): fc.Arbitrary<Query> {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.oneof(fc.nat(), tokens)), { maxLength: 2 });
  const rebindings = fc.array(fc.tuple(fc.nat(), fc.jsonValue({ maxDepth: 2, stringUnit: oddUnit })), { maxLength: 1 });
  return fc.tuple(fc.constantFrom(...queries), edits, rebindings).map(([original, changes, values]) => {
    const words: string[] = original.query.match(/@*\w+\s*|[=!<>&|.]+\s*|\S\s*/g) ?? [];
    for (const [place, removed, added] of changes) {
      words.splice(
        place % words.length,
        removed,
        `${typeof added === "string" ? added : words[added % words.length]} `,
      );
    }
    const query = words.join("");
    // A parameter that is no longer used would stop the query before it is planned.
    const bound = Object.entries(original.bindVars ?? {}).filter(([name]) => new RegExp(`@${name}\\b`).test(query));
    for (const [place, value] of bound.length > 0 ? values : []) bound[place % bound.length]![1] = value;
    return { query, bindVars: Object.fromEntries(bound) };
  });
}
