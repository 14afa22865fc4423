import { EngineError, notImplemented } from "../errors.js";
import { WriteBatch, type OnDuplicate } from "../storage/write-batch.js";
import type { Value } from "../values/value.js";
import { searched } from "./collections.js";
import { flag, parseJson, type ApiRequest, type Reply, type Routes } from "./route.js";

const ON_DUPLICATE: OnDuplicate[] = ["error", "update", "replace", "ignore"];

/** The body's documents: parsed already if it is one array, else its lines. */
function entriesOf({ search, body }: ApiRequest): { entries: Value[]; areLines: boolean } {
  const type = search.get("type") ?? "";
  if (type === "documents" || (type === "auto" && !body.trimStart().startsWith("["))) {
    const lines = body.split("\n").map((line) => line.trim());
    return { entries: lines.at(-1) === "" ? lines.slice(0, -1) : lines, areLines: true };
  }
  if (!["list", "array", "auto"].includes(type)) throw notImplemented("importing rows of values");
  const entries = parseJson(body);
  if (!Array.isArray(entries)) throw new EngineError("badRequest", "expecting a JSON array in the request");
  return { entries, areLines: false };
}

function importDocuments(request: ApiRequest): Reply {
  const { search } = request;
  for (const option of ["fromPrefix", "toPrefix"]) if (search.get(option)) throw notImplemented(option);
  const batch = new WriteBatch(searched(request), flag(request, "overwrite"));
  const onDuplicate = ON_DUPLICATE.find((each) => each === search.get("onDuplicate")) ?? "error";
  const { entries, areLines } = entriesOf(request);
  const counts = { created: 0, errors: 0, empty: 0, updated: 0, ignored: 0 };
  const details: string[] = [];
  entries.forEach((entry, index) => {
    try {
      if (areLines && entry === "") counts.empty++;
      else counts[batch.put(areLines ? parseJson(entry as string) : entry, onDuplicate)]++;
    } catch (error) {
      if (!(error instanceof EngineError) || flag(request, "complete")) throw error;
      counts.errors++;
      const text = areLines ? (entry as string) : JSON.stringify(entry);
      details.push(`at position ${index + 1}: ${error.message}, offending document: ${text.slice(0, 255)}`);
    }
  });
  batch.commit();
  return { status: 201, body: { error: false, ...counts, ...(flag(request, "details") && { details }) } };
}

export const importRoutes: Routes = { "POST import": importDocuments };
