import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { blocksOf, isObject, type Json, PART_LISTS, type Path, type Pattern } from "./model.js";

/** A pattern that can be drawn, or an error that says why not. What it means is for the server to judge. */
export function readPattern(text: string): Pattern {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw new Error(`This is not JSON: ${cause} on line ${text.slice(0, errors[0].offset).split("\n").length}.`);
  }
  if (!isObject(value)) throw new Error("A pattern is an object with nodes and edges.");

  // A pattern file, or the variables of an operation, has the other arguments beside the pattern.
  const wrapper = ["pattern", "graphData", "graph_data"].find((name) => isObject(value[name]));
  const { [wrapper ?? "nodes"]: inner, ...beside } = value;
  const pattern = wrapper ? { ...(inner as Json), ...beside } : value;
  if (!Array.isArray(pattern.nodes)) throw new Error('A pattern needs a list of "nodes".');
  for (const { path, value: block } of blocksOf(pattern)) checkBlock(block, path);
  return pattern;
}

function checkBlock(block: unknown, path: Path): void {
  if (!isObject(block)) throw new Error(`${path.join(".")} must be an object.`);
  for (const name of PART_LISTS) objectsAt(block, [...path, name]);
  for (const [kind, names] of Object.entries({ nodes: ["id"], edges: ["source", "target"] })) {
    objectsAt(block, [...path, kind]).forEach((element, i) => {
      const at = [...path, kind, i];
      const missing = [...names, ...(element.id == null ? [] : ["id"])].find(
        (name) => !["string", "number"].includes(typeof element[name]),
      );
      if (missing) throw new Error(`${at.join(".")} needs "${missing}", as text.`);
      const odd = objectsAt(element, [...at, "userData"]).findIndex(
        ({ attribute }) => typeof (attribute ?? "") !== "string",
      );
      if (odd >= 0) throw new Error(`${at.join(".")}.userData.${odd}.attribute must be text.`);
    });
  }
}

function objectsAt(owner: Json, path: Path): Json[] {
  const list = owner[path.at(-1) as string] ?? [];
  if (Array.isArray(list) && list.every(isObject)) return list;
  throw new Error(`${path.join(".")} must be a list of objects.`);
}
