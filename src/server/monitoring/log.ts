import { appendFileSync } from "node:fs";
import { type Logger, pino } from "pino";

/** JSON lets these characters through, but some readers end a line at them and some terminals obey them. */
const UNSAFE = /[\u007f-\u009f\u2028\u2029]/g;

function escaped(line: string): string {
  return line.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function appenderTo(file: string): (line: string) => void {
  // The file is opened for each line, so that rotating it needs no signal.
  const append = (text: string): void => appendFileSync(file, text, { mode: 0o600 });
  try {
    append("");
  } catch (error) {
    throw new Error(`The log file cannot be written (${(error as Error).message}).`, { cause: error });
  }
  return (line) => {
    try {
      append(`${line}\n`);
    } catch {
      // A full disk must neither fail the query nor lose its line.
      console.error(line);
    }
  };
}

/** Opens a log of JSON lines, in a file or else on standard error. */
export function openLog(file?: string): Logger {
  const print = file === undefined ? (line: string) => console.error(line) : appenderTo(file);
  return pino(
    { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    { write: (line) => print(escaped(line.trimEnd())) },
  );
}
