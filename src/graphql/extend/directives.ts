import {
  type ConstDirectiveNode,
  getArgumentValues,
  GraphQLDeprecatedDirective,
  GraphQLDirective,
  GraphQLNonNull,
  GraphQLString,
} from "graphql";
import { didYouMean, quote } from "../../errors/did-you-mean.js";
import { Mistake } from "./mistakes.js";

interface Directives {
  readonly key?: { readonly fields: string };
  readonly attribute?: { readonly path: string };
  readonly match?: { readonly text: string };
  readonly shareable?: object;
  readonly deprecated?: { readonly reason: string };
}

export type DirectiveName = keyof Directives;

function directive(name: string, argument?: string): GraphQLDirective {
  const args = argument === undefined ? {} : { [argument]: { type: new GraphQLNonNull(GraphQLString) } };
  return new GraphQLDirective({ name, locations: [], args });
}

const DEFINITIONS: Record<DirectiveName, GraphQLDirective> = {
  key: directive("key", "fields"),
  attribute: directive("attribute", "path"),
  match: directive("match", "text"),
  shareable: directive("shareable"),
  deprecated: GraphQLDeprecatedDirective,
};

/** Reads one directive, which must be among those `allowed` at its place. */
export function readDirective(node: ConstDirectiveNode, allowed: readonly DirectiveName[]): Directives {
  const name = allowed.find((each) => each === node.name.value);
  if (!name) {
    const hint = didYouMean(
      `@${node.name.value}`,
      allowed.map((each) => `@${each}`),
    );
    throw new Mistake(node, `The directive @${node.name.value} cannot stand here.${hint}`);
  }
  const known = DEFINITIONS[name].args.map((each) => each.name);
  const given = new Set<string>();
  for (const argument of node.arguments ?? []) {
    const { value } = argument.name;
    if (!known.includes(value))
      throw new Mistake(argument, `@${name} has no argument ${quote(value)}.${didYouMean(value, known)}`);
    if (given.has(value)) throw new Mistake(argument, `The argument ${quote(value)} is given twice.`);
    given.add(value);
  }
  return { [name]: getArgumentValues(DEFINITIONS[name], node) };
}

/** Reads the directives at a place where none may be repeated. */
export function readDirectives(
  { directives = [] }: { readonly directives?: readonly ConstDirectiveNode[] },
  allowed: readonly DirectiveName[],
): Directives {
  return directives.reduce<Directives>((read, node) => {
    if (Object.hasOwn(read, node.name.value)) throw new Mistake(node, `@${node.name.value} is given twice.`);
    return { ...read, ...readDirective(node, allowed) };
  }, {});
}
