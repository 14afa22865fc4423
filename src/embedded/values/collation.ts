const collator = new Intl.Collator("en", { caseFirst: "upper" });

/** The place of each printable ASCII character in the alphabet, whatever its case; 0 for the others. */
const WEIGHTS = new Uint8Array(128);
Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i))
  .sort(collator.compare)
  .forEach((character, place) => {
    WEIGHTS[character.toUpperCase().charCodeAt(0)] = WEIGHTS[character.toLowerCase().charCodeAt(0)] = place + 1;
  });

export function compareBytes(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Only canonically equivalent strings tie, as under ICU's "identical" strength. */
function collateUnicode(a: string, b: string): number {
  return collator.compare(a, b) || compareBytes(a.normalize("NFD"), b.normalize("NFD"));
}

/** The order of `<` and `SORT`: letters decide first, then the first difference in case. */
export function collate(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  let byCase = 0;
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y && x < 128) continue;
    const left = x < 128 ? WEIGHTS[x] : 0;
    const right = y < 128 ? WEIGHTS[y] : 0;
    if (!left || !right) return collateUnicode(a, b);
    if (left !== right) return left - right;
    byCase ||= x - y;
  }
  if (a.length === b.length) return byCase;
  const next = (a.length > shared ? a : b).charCodeAt(shared);
  return next < 128 && WEIGHTS[next] ? a.length - b.length : collateUnicode(a, b);
}
