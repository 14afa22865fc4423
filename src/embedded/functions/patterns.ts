import { createContext, Script } from "node:vm";
import { EngineError, notImplemented } from "../errors.js";
import type { Clock } from "./function.js";

/** Matches without a regular expression, which many `%` would make exponential. */
export function like(text: string, pattern: string, clock: Clock): boolean {
  const characters = [...text];
  const parts = pattern.match(/\\[%_\\]|[^]/gu) ?? [];
  let part = 0;
  let retryPart = -1;
  let retryAt = 0;
  for (let at = 0; at < characters.length;) {
    clock.spend(1);
    const next = parts[part];
    if (next === "%") [retryPart, retryAt] = [++part, at];
    else if (next === "_" || next?.replace(/^\\(?=.)/, "") === characters[at]) [part, at] = [part + 1, at + 1];
    else if (retryPart >= 0) [part, at] = [retryPart, ++retryAt];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === "%");
}

const WORD = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}";
const ICU_ONLY = /\(\?[a-z>#-]|[*+?}]\+|\\[AEGHNQRVXZaehvz]|\[:|&&/;

/** ICU's classes cover all of Unicode, its `$` allows a last line break, and it lets any punctuation be escaped. */
function translate(pattern: string): string {
  let inClass = false;
  return pattern.replace(/\\[^]|[[\]$]/gu, (token) => {
    if (token === "[" || token === "]") inClass = token === "[";
    if (token === "$") return inClass ? token : "(?=(?:\\r\\n|[\\n\\r])?$)";
    if (token === "\\d" || token === "\\D") return token === "\\d" ? "\\p{Nd}" : "\\P{Nd}";
    if (token === "\\w") return inClass ? WORD : `[${WORD}]`;
    if (token === "\\W" && !inClass) return `[^${WORD}]`;
    return /^\\[^a-z\d]/i.test(token) ? `\\u{${(token.codePointAt(1) as number).toString(16)}}` : token;
  });
}

function compile(pattern: string, ignoreCase: boolean): RegExp | undefined {
  try {
    return new RegExp(translate(pattern), ignoreCase ? "iu" : "u");
  } catch {
    if (ICU_ONLY.test(pattern)) throw notImplemented(`the ICU syntax in the regular expression ${pattern}`);
    return undefined;
  }
}

const LONGEST_MATCH_MS = 1000;
const MOST_UNTIMED_STEPS = 1e8;
const match = new Script("regex.exec(text)");
let operands: object | undefined;

/** Only a script's timeout can stop a regular expression that backtracks without end. */
function matchWithTimeout(regex: RegExp, text: string): RegExpExecArray | null {
  operands = Object.assign(operands ?? createContext(), { regex, text });
  try {
    return match.runInContext(operands, { timeout: LONGEST_MATCH_MS }) as RegExpExecArray | null;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new EngineError("resourceLimit", "a regular expression takes too long to match");
  }
}

/** An upper bound on the steps of backtracking, by the text's length. A repeated group has none. */
function stepBoundOf(pattern: string): (length: number) => number {
  const syntax = pattern.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]/gu, "x").replaceAll("(?:", "(");
  if (/\)[*+{]/.test(syntax)) return () => Infinity;
  const count = (token: RegExp): number => syntax.match(token)?.length ?? 0;
  const [choices, repeats] = [count(/[?|]/g), count(/[*+,]/g)];
  return (length) => 2 ** choices * (length + 1) ** (repeats + 1);
}

let latest: { pattern: string; ignoreCase: boolean; regex?: RegExp; stepBound: (length: number) => number } | undefined;

/** The first match and its groups. Null if there is none, and undefined if the pattern is invalid. */
export function regexMatch(
  text: string,
  pattern: string,
  ignoreCase: boolean,
  clock: Clock,
): RegExpExecArray | null | undefined {
  if (latest?.pattern !== pattern || latest.ignoreCase !== ignoreCase) {
    latest = { pattern, ignoreCase, regex: compile(pattern, ignoreCase), stepBound: stepBoundOf(pattern) };
  }
  const { regex, stepBound } = latest;
  if (!regex || stepBound(text.length) <= MOST_UNTIMED_STEPS) return regex?.exec(text);
  clock.spend(Infinity);
  return matchWithTimeout(regex, text);
}
