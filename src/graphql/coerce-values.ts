import { coerceInputValue, type GraphQLInputType, isNonNullType } from "graphql";
import type { Problem } from "../errors/gateway-error.js";

const MOST_PROBLEMS = 100;

/** A variable or an argument. */
export interface Declaration {
  readonly name: string;
  readonly type: GraphQLInputType;
  readonly defaultValue?: unknown;
  /** The paths of its problems start with this, or else with its name. */
  readonly path?: string;
}

export interface Coerced {
  /** The values are of use only if there are no problems. */
  readonly values: Record<string, unknown>;
  readonly problems: Problem[];
}

/** Coerces the given values to their declared types, as GraphQL does for variables. Undeclared values are dropped. */
export function coerceValues(declarations: readonly Declaration[], given: Readonly<Record<string, unknown>>): Coerced {
  const values: Record<string, unknown> = Object.create(null) as Record<string, unknown>;
  const problems: Problem[] = [];
  for (const { name, type, defaultValue, path: root = name } of declarations) {
    if (Object.hasOwn(given, name)) {
      try {
        values[name] = coerceInputValue(given[name], type, (path, _value, error) => {
          // Each problem costs a search for suggestions, and throwing is the only way to stop the coercion.
          if (problems.length >= MOST_PROBLEMS) throw error;
          problems.push({ path: [root, ...path].join("."), message: error.message });
        });
      } catch (error) {
        if (problems.length < MOST_PROBLEMS) throw error;
        break;
      }
    } else if (defaultValue !== undefined) {
      values[name] = defaultValue;
    } else if (isNonNullType(type)) {
      problems.push({ path: root, message: `The variable "$${name}" of type "${type.toString()}" was not given.` });
    }
  }
  return { values, problems };
}
