import { quote } from "../errors/did-you-mean.js";
import { badInput } from "../errors/gateway-error.js";

/** Parses a file of settings. An error names its line, and a key given twice is an error. */
export function parseJsonFile(content: string, file: string): unknown {
  const text = content.replace(/^\uFEFF/, "");
  const fault = (message: string, position?: number): Error => {
    const line = position === undefined ? "" : `, line ${text.slice(0, position).split("\n").length}`;
    return badInput([{ path: file + line, message }]);
  };
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    throw fault(`This is not JSON (${message}).`, position === undefined ? undefined : Number(position));
  }

  const open: Set<string>[] = [];
  for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    if (token === "}") open.pop();
    if (!colon) continue;
    const key = JSON.parse(string as string) as string;
    if (open.at(-1)?.has(key)) throw fault(`The key ${quote(key)} is given twice.`, index);
    open.at(-1)?.add(key);
  }
  return parsed;
}
