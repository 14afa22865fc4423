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
const SHORT_TEXT = 1000;
const MAY_BACKTRACK = /[*+?|(,]/;
const match = new Script("regex.test(text)");
let operands: object | undefined;

/** Only a script's timeout can stop a regular expression that backtracks without end. */
function testWithTimeout(regex: RegExp, text: string): boolean {
  operands = Object.assign(operands ?? createContext(), { regex, text });
  try {
    return match.runInContext(operands, { timeout: LONGEST_MATCH_MS }) as boolean;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new EngineError("resourceLimit", "a regular expression takes too long to match");
  }
}

let latest: { pattern: string; ignoreCase: boolean; regex?: RegExp } | undefined;

/** Undefined if the pattern is invalid. */
export function regexTest(text: string, pattern: string, ignoreCase: boolean, clock: Clock): boolean | undefined {
  if (latest?.pattern !== pattern || latest.ignoreCase !== ignoreCase) {
    latest = { pattern, ignoreCase, regex: compile(pattern, ignoreCase) };
  }
  const { regex } = latest;
  if (!regex || (text.length <= SHORT_TEXT && !MAY_BACKTRACK.test(pattern))) return regex?.test(text);
  clock.spend(Infinity);
  return testWithTimeout(regex, text);
}
