// The explorer bundles this file too, so it imports nothing of Node's.
import { printable } from "./text.js";

export type Field = string | number | boolean | null | undefined;

/** What a spreadsheet may take for a formula. Apostrophes before it count too, so that the guard can be undone. */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function guarded(text: string): string {
  const plain = printable(text);
  return FORMULA.test(plain) ? `'${plain}` : plain;
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function csvField(field: Field): string {
  return typeof field === "string" ? quoted(guarded(field)) : String(field ?? "");
}

/** Some spreadsheets keep the quotes of a pasted field that needs none. */
function tsvField(field: Field): string {
  if (typeof field !== "string") return String(field ?? "");
  return /["\t\r\n]/.test(field) ? quoted(guarded(field)) : guarded(field);
}

export const csvRow = (fields: readonly Field[]): string => `${fields.map(csvField).join(",")}\r\n`;
export const tsvRow = (fields: readonly Field[]): string => `${fields.map(tsvField).join("\t")}\n`;
