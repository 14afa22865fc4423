import { notImplemented } from "../errors.js";

/** Matches without a regular expression, which many `%` would make exponential. */
export function like(text: string, pattern: string): boolean {
  const characters = [...text];
  const parts = pattern.match(/\\[%_\\]|[^]/gu) ?? [];
  let part = 0;
  let retryPart = -1;
  let retryAt = 0;
  for (let at = 0; at < characters.length;) {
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

let latest: { pattern: string; ignoreCase: boolean; regex?: RegExp } | undefined;

/** Undefined if the pattern is invalid. */
export function regexTest(text: string, pattern: string, ignoreCase: boolean): boolean | undefined {
  if (latest?.pattern !== pattern || latest.ignoreCase !== ignoreCase) {
    latest = { pattern, ignoreCase, regex: compile(pattern, ignoreCase) };
  }
  return latest.regex?.test(text);
}
