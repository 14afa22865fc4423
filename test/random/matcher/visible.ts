import { passes } from "./filters.js";
import type { Filter } from "./input.js";
import type { Collections, Document } from "./stored-graph.js";
import { isObject } from "./values.js";

export type Role = Record<string, { where?: Filter; hide?: string[] }>;

function remove(value: any, [name, ...rest]: string[]): void {
  if (Array.isArray(value)) for (const element of value) remove(element, [name, ...rest]);
  if (!isObject(value)) return;
  if (rest[0] === "*" && name in value)
    value[name] = isObject(value[name]) ? {} : Array.isArray(value[name]) ? [] : null;
  else if (rest.length === 0) delete (value as any)[name];
  else remove(value[name], rest);
}

/** The graph with the hidden parts deleted, and with them every edge that lacks an end. */
export function visibleTo(role: Role | undefined, collections: Collections): Collections {
  if (!role) return collections;
  const kept = Object.entries(role).map(([name, { where, hide = [] }]): [string, Document[]] => {
    const documents = collections[name].filter((each) => passes({ ...each, _id: `${name}/${each._key}` }, where));
    const copies: Document[] = JSON.parse(JSON.stringify(documents));
    for (const copy of copies) for (const path of hide) remove(copy, path.split("."));
    return [name, copies];
  });
  const vertices = kept.flatMap(([name, documents]) =>
    documents.flatMap((each) => (each._from ? [] : `${name}/${each._key}`)),
  );
  const hasEnds = ({ _from, _to }: Document) => !_from || (vertices.includes(_from) && vertices.includes(_to!));
  return Object.fromEntries(kept.map(([name, documents]) => [name, documents.filter(hasEnds)]));
}
