import type { Document } from "../storage/document.js";
import type { InvertedIndex, Postings } from "./inverted-index.js";

/** A matcher is one test of a SEARCH, with its values known. */
export interface Matcher {
  /** No more documents than this are candidates. */
  size: number;
  /** Every match is among them, perhaps more than once. */
  candidates(): Document[];
  /** Gives a match's BM25, and undefined for any other document. */
  score(document: Document): number | undefined;
}

/** These are the defaults of ArangoDB's BM25(). */
const [K, B] = [1.2, 0.75];

export const NOTHING: Matcher = { size: 0, candidates: () => [], score: () => undefined };

export function everything({ documents }: InvertedIndex): Matcher {
  return { size: documents.size, candidates: () => [...documents.values()], score: () => 0 };
}

function counted({ field: { features }, lengths, totalLength }: Postings, counts: Map<Document, number>): Matcher {
  const idf = Math.log(1 + (lengths.size - counts.size + 0.5) / (counts.size + 0.5));
  const weight = features.includes("frequency") ? idf * (K + 1) : 0;
  const b = features.includes("norm") ? B : 0;
  return {
    size: counts.size,
    candidates: () => [...counts.keys()],
    score: (document) => {
      const count = counts.get(document);
      if (count === undefined) return undefined;
      const relativeLength = ((lengths.get(document) as number) * lengths.size) / totalLength;
      return (weight * count) / (count + K * (1 - b + b * relativeLength));
    },
  };
}

export function term(postings: Postings, text: string): Matcher {
  const counts = postings.byTerm.get(text);
  return counts ? counted(postings, counts) : NOTHING;
}

/** All the terms with the prefix are scored as one. */
export function prefix(postings: Postings, start: string): Matcher {
  const total = new Map<Document, number>();
  for (const [text, counts] of postings.byTerm) {
    if (!text.startsWith(start)) continue;
    for (const [document, count] of counts) total.set(document, (total.get(document) ?? 0) + count);
  }
  return counted(postings, total);
}

/** Positions are not stored: a document that has all the words is analyzed again. */
export function phrase(postings: Postings, text: string): Matcher {
  const { analyzer, features } = postings.field;
  const words = analyzer.tokens(text);
  if (words.length === 0 || !features.includes("position")) return NOTHING;
  const terms = words.map((word) => term(postings, word));
  const all = atLeast(terms.length, terms);
  const hasPhrase = (tokens: string[]): boolean =>
    tokens.some((_, at) => words.every((word, i) => tokens[at + i] === word));
  return {
    ...all,
    score: (document) => {
      const score = all.score(document);
      return score !== undefined && hasPhrase(postings.tokensOf(document)) ? score : undefined;
    },
  };
}

/** `least` is 1 or more. A match cannot be missing from all of the rarest parts, so only those are listed. */
export function atLeast(least: number, parts: Matcher[]): Matcher {
  const rarest = parts.toSorted((a, b) => a.size - b.size).slice(0, Math.max(0, parts.length - least + 1));
  return {
    size: rarest.reduce((sum, part) => sum + part.size, 0),
    candidates: () => rarest.flatMap((part) => part.candidates()),
    score: (document) => {
      const scores = parts.map((part) => part.score(document)).filter((score) => score !== undefined);
      return scores.length >= least ? scores.reduce((sum, score) => sum + score, 0) : undefined;
    },
  };
}
