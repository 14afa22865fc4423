import { validateSync, type ValidationError } from "class-validator";
import type { Problem } from "../../errors/gateway-error.js";

/** What breaks the rules on single fields. The rules that span fields, or need the catalog, are in `src/language`. */
export function fieldProblems(args: object): Problem[] {
  return validateSync(args, { forbidUnknownValues: false }).flatMap((error) => flatten(error, error.property));
}

function flatten({ constraints = {}, children = [] }: ValidationError, path: string): Problem[] {
  return [
    ...Object.values(constraints).map((message) => ({ path, message })),
    ...children.flatMap((child) => flatten(child, `${path}.${child.property}`)),
  ];
}
