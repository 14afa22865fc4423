const LONGEST_WORD = 100;

/** Cuts the text to at most `length` characters, with an ellipsis where its end was. */
export function truncated(text: string, length: number): string {
  // The start is copied, since a slice would keep the whole text in memory.
  return text.length > length ? `${Buffer.from(text.slice(0, length - 1)).toString()}…` : text;
}

/** Works as `truncated` does, but cuts long words first, so that a sentence which quotes a huge name keeps its end. */
export function abridged(text: string, length: number): string {
  if (text.length <= length) return text;
  const shorter = text.replace(/[^\s"]+/g, (word) => truncated(word, LONGEST_WORD));
  return truncated(shorter, length);
}
