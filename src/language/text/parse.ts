import peggy from "peggy";
import { nearestTo, quote } from "../../errors/did-you-mean.js";
import { GRAMMAR } from "./grammar.js";
import { TextSource } from "./source.js";
import { childrenOf, type Statement } from "./syntax.js";

let parser: peggy.Parser | undefined;

/** The parser remembers what it has tried at each place, so its time goes with the text's length. */
export function parseText(source: TextSource): Statement {
  const { text } = source;
  source.enforce("maxTextLength", text.length, 0);
  parser ??= peggy.generate(GRAMMAR, { cache: true });
  let statement: Statement;
  try {
    statement = parser.parse(text) as Statement;
  } catch (error) {
    // The parser recurses, so brackets that nest by the thousand end it before their depth can be measured.
    if (error instanceof RangeError || (error as Error).name === "RangeError")
      source.enforce("maxTextDepth", Infinity, 0);
    if (!(error instanceof parser.SyntaxError)) throw error;
    throw source.mistake(error.location.start.offset, describeFailure(error, text));
  }
  enforceDepth(statement, source);
  return statement;
}

const MOST_EXPECTED = 12;

function describeFailure({ expected, location, message }: peggy.parser.SyntaxError, text: string): string {
  if (!expected) return message;
  const names = expected.flatMap((each) => {
    if (each.type === "literal") return quote(each.text);
    return each.type === "other" ? each.description : each.type === "end" ? "the end" : [];
  });
  // Where any expression may begin, its many possible first signs say nothing more.
  const choices = names.includes("an expression")
    ? ["an expression"]
    : [...new Set(names)].filter((name) => name !== "space").slice(0, MOST_EXPECTED);
  const [found] = /^(\w+|.)/su.exec(text.slice(location.start.offset)) ?? [];
  const meant =
    found &&
    nearestTo(
      found,
      choices.filter((name) => /^[A-Z]+$/.test(name)),
    );
  const wanted =
    choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : (choices[0] ?? "something else");
  return `Expected ${wanted}, but ${found === undefined ? "the text ends" : `found ${quote(found)}`}.${meant ? ` Did you mean ${meant}?` : ""}`;
}

/** The tree is measured level by level, so that nothing recurses over what is too deep. */
function enforceDepth(statement: Statement, source: TextSource): void {
  let level = new Set<object>([statement]);
  const terms = (syntax: object): object[] =>
    childrenOf(syntax).flatMap((child) => ("kind" in child ? child : terms(child)));
  // A chained comparison holds its middle terms twice, so nested chains would double at each level.
  let weights = new Map<object, number>([[statement, 1]]);
  for (let depth = 0, size = 0; level.size > 0; depth++) {
    const below = new Map<object, number>();
    for (const syntax of level) {
      const at = "at" in syntax ? (syntax.at as number) : 0;
      const weight = weights.get(syntax) ?? 1;
      source.enforce("maxTextDepth", depth, at);
      source.enforce("maxTextLength", (size += weight), at);
      for (const child of terms(syntax)) below.set(child, (below.get(child) ?? 0) + weight);
    }
    [level, weights] = [new Set(below.keys()), below];
  }
}
