/** Makes stored or typed text safe for one line of a terminal, which would obey control characters. */
export function oneLine(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, " ")
    .replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function printWarning(text: string): void {
  console.error(oneLine(`warning: ${text}`));
}

type Rows = readonly (readonly (string | number)[])[];

export function widthsOf(rows: Rows, least: readonly number[] = []): number[] {
  return (rows[0] ?? []).map((_, i) =>
    rows.reduce((most, row) => Math.max(most, String(row[i] ?? "").length), least[i] ?? 0),
  );
}

/** Lines with aligned columns: numbers to the right, text to the left. */
export function table(rows: Rows, widths: readonly number[] = widthsOf(rows)): string[] {
  const padded = (cell: string | number, i: number): string =>
    typeof cell === "number" ? String(cell).padStart(widths[i] ?? 0) : cell.padEnd(widths[i] ?? 0);
  return rows.map((row) => row.map(padded).join("  ").trimEnd());
}
