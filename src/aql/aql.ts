/** Words that variables are named by, with a number added. */
export type Stem =
  | "n"
  | "e"
  | "v"
  | "p"
  | "walk"
  | "found"
  | "way"
  | "ways"
  | "level"
  | "best"
  | "reached"
  | "settled"
  | "hop"
  | "hops"
  | "count"
  | "sort"
  | "order"
  | "key"
  | "measure"
  | "partial"
  | "item"
  | "list";

/** A variable is an object, and gets its name only when the query is printed, so no two can clash. */
interface Variable {
  readonly variable: Stem;
}

interface Parameter {
  readonly stem: "value" | "attribute" | "option" | "@collection";
  readonly bound: unknown;
}

/** A value that is worked out once, before the loops. */
interface Constant {
  readonly constant: Aql;
}

/** Prints nothing, but has these collections named in the query's `WITH`. */
interface Reach {
  readonly reaches: readonly string[];
}

type Part = string | Variable | Parameter | Constant | Reach;

export interface CompiledQuery {
  readonly query: string;
  readonly bindVars: Record<string, unknown>;
}

/**
 * A piece of AQL. Its text can come only from the templates in this source; all else is a bind parameter.
 * A string in a template's hole does not compile, and throws if it is cast.
 */
export class Aql {
  readonly #parts: readonly Part[];

  private constructor(parts: readonly Part[]) {
    this.#parts = parts;
  }

  static readonly aql = (text: TemplateStringsArray, ...holes: readonly Aql[]): Aql => {
    const parts: Part[] = [];
    text.forEach((piece, i) => {
      parts.push(piece);
      if (i < holes.length) for (const part of (holes[i] as Aql).#parts) parts.push(part);
    });
    return new Aql(parts);
  };

  static readonly join = (pieces: readonly Aql[], separator: Aql): Aql => {
    const parts: Part[] = [];
    pieces.forEach((piece, i) => {
      if (i > 0) for (const part of separator.#parts) parts.push(part);
      for (const part of piece.#parts) parts.push(part);
    });
    return new Aql(parts);
  };

  static readonly indented = (piece: Aql): Aql =>
    new Aql(["  ", ...piece.#parts.map((part) => (typeof part === "string" ? part.replaceAll("\n", "\n  ") : part))]);

  static readonly newVariable = (variable: Stem): Aql => new Aql([{ variable }]);
  static readonly position = (index: number): Aql => new Aql([`${Math.trunc(index)}`]);

  static readonly value = (bound: unknown): Aql => new Aql([{ stem: "value", bound }]);
  /** A depth, a size or a traversal's option. */
  static readonly option = (bound: unknown): Aql => new Aql([{ stem: "option", bound }]);
  static readonly attributeName = (bound: string | readonly string[]): Aql => new Aql([{ stem: "attribute", bound }]);
  static readonly collection = (bound: string): Aql => new Aql([{ stem: "@collection", bound }]);
  static readonly constant = (constant: Aql): Aql => new Aql([{ constant }]);
  static readonly reaching = (reaches: readonly string[]): Aql => new Aql([{ reaches }]);

  /** Names go by position, so queries that differ only in their values have one text. */
  print(): CompiledQuery {
    const bindVars: Record<string, unknown> = {};
    const names = new Map<unknown, string>();
    const used = { value: 0, attribute: 0, option: 0, "@collection": 0 };
    const declared = new Map<Stem, number>();
    const reached = new Set<string>();
    const constants: string[] = [];

    const parameter = (part: Parameter): string => {
      const identity = part.stem === "@collection" ? part.bound : part;
      const name = names.get(identity) ?? `${part.stem}${used[part.stem]++}`;
      names.set(identity, name);
      bindVars[name] = part.bound;
      return `@${name}`;
    };
    const variable = (part: Variable): string => {
      let name = names.get(part);
      if (name === undefined) {
        const earlier = declared.get(part.variable) ?? 0;
        declared.set(part.variable, earlier + 1);
        names.set(part, (name = `${part.variable}${earlier}`));
      }
      return name;
    };
    const text = (part: Part): string => {
      if (typeof part === "string") return part;
      if ("stem" in part) return parameter(part);
      if ("variable" in part) return variable(part);
      if ("reaches" in part) {
        for (const name of part.reaches) reached.add(name);
        return "";
      }
      const expression = part.constant.#parts.map(text).join("");
      const name = names.get(part) ?? `constant${constants.length}`;
      if (!names.has(part)) constants.push(`LET ${name} = ${expression}\n`);
      names.set(part, name);
      return name;
    };

    const body = this.#parts.map(text).join("");
    const reachable = [...reached].map((bound) => parameter({ stem: "@collection", bound }));
    return {
      query: (reachable.length > 0 ? `WITH ${reachable.join(", ")}\n` : "") + constants.join("") + body,
      bindVars,
    };
  }
}

export const {
  aql,
  join,
  indented,
  newVariable,
  position,
  value,
  option,
  attributeName,
  collection,
  constant,
  reaching,
} = Aql;

export function list(pieces: readonly Aql[]): Aql {
  return join(pieces, aql`, `);
}

/** One per line; what is false or undefined is left out. */
export function lines(...pieces: readonly (Aql | false | undefined)[]): Aql {
  return join(
    pieces.filter((piece) => piece instanceof Aql),
    aql`\n`,
  );
}

export function subquery(...pieces: readonly (Aql | false | undefined)[]): Aql {
  return aql`(\n${indented(lines(...pieces))}\n)`;
}

/** A loop with one `FILTER` line per test. */
export function filtered(loop: Aql, tests: readonly (Aql | false | undefined)[]): Aql {
  return lines(loop, ...tests.map((test) => test && aql`  FILTER ${test}`));
}
