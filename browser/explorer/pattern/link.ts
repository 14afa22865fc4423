import type { Pattern } from "./model.js";
import { readPattern } from "./read-json.js";

const MARK = "#pattern=";

/** A fragment never reaches a server or its logs. */
export function fragmentOf(pattern: Pattern): string {
  const bytes = new TextEncoder().encode(JSON.stringify(pattern));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return MARK + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function patternIn(fragment: string): Pattern | undefined {
  if (!fragment.startsWith(MARK)) return undefined;
  try {
    const binary = atob(fragment.slice(MARK.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return readPattern(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (cause) {
    throw new Error("The pattern in this link is damaged. Perhaps the link was cut short.", { cause });
  }
}
