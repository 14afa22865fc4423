import { asText } from "../pattern/conditions.js";
import { collectionsOf, type Placed } from "../pattern/model.js";
import type { Api } from "./api.js";

const MOST_SUGGESTIONS = 12;

/** The most common stored values of an attribute that have `text` in them. Numbers are not narrowed by the server. */
export async function fetchSuggestions(
  api: Api,
  element: Placed,
  attribute: string,
  text: string,
  signal: AbortSignal,
): Promise<string[]> {
  const names = collectionsOf(element);
  const within = names.length > 0 ? names : undefined;
  const userData = [
    text ? { attribute, operator: "ALPHABETIC_CONTAINS", value: text } : { attribute, operator: "EXISTS" },
  ];
  const [pattern, by] =
    element.kind === "nodes"
      ? [{ nodes: [{ id: "n", collections: within, userData }] }, { node: "n", attribute }]
      : [
          {
            nodes: [{ id: "a" }, { id: "b" }],
            edges: [{ id: "e", source: "a", target: "b", names: within, userData }],
          },
          { edge: "e", attribute },
        ];
  const operation = `query Suggestions($pattern: ${api.prefix}PatternQueryInput!, $by: ${api.prefix}AttributeRefInput!) {
    result: ${api.field("patternQuery")}(pattern: $pattern) { groups(by: [$by], first: ${MOST_SUGGESTIONS}) { keys } } }`;
  const { groups } = await api.ask<{ groups: { keys: unknown[] }[] }>(operation, { pattern, by }, signal);
  // A key may be a list, of which only some elements have the text.
  const values = groups.flatMap(({ keys }) => keys.flat()).filter((value) => typeof value !== "object");
  return [...new Set(values.map(asText))]
    .filter((value) => value.toLowerCase().includes(text.toLowerCase()))
    .slice(0, MOST_SUGGESTIONS);
}
