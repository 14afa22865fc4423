// Takes `patternQuery`'s arguments from plain JSON by the way that variables go, so that no rule is written twice.
import "reflect-metadata";
import {
  type DocumentNode,
  getNamedType,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLSchema,
  isInputObjectType,
  parse,
} from "graphql";
import { Args, buildSchemaSync, Ctx, Query, Resolver } from "type-graphql";
import type { JsonObject } from "../../json/json.js";
import type { Form } from "../../language/graph-data/translate.js";
import { runOperation } from "../run-operation.js";
import { SearchArgs } from "./search-args.js";

interface Tray {
  args?: SearchArgs;
}

@Resolver()
class Receiver {
  @Query(() => Boolean)
  receive(@Ctx() tray: Tray, @Args(() => SearchArgs) args: SearchArgs): boolean {
    tray.args = args;
    return true;
  }
}

interface Coercion {
  /** Not the served one, whose fields a type prefix or a host may have renamed. */
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
  readonly form: Form;
}

let coercion: Coercion | undefined;

function buildCoercion(): Coercion {
  const schema = buildSchemaSync({ resolvers: [Receiver], validate: false, skipCheck: true, authChecker: () => false });
  const args = schema.getQueryType()?.getFields().receive?.args ?? [];
  const declared = args.map(({ name, type }) => `$${name}: ${type.toString()}`);
  const passed = args.map(({ name }) => `${name}: $${name}`);
  const document = parse(`query (${declared.join(", ")}) { receive(${passed.join(", ")}) }`);
  return { schema, document, form: fill(new Map(), args, new Map()) };
}

/** A filter holds filters, so each type's form is known before it is filled. */
function fill(
  form: Map<string, Form | undefined>,
  fields: readonly GraphQLInputField[],
  known: Map<GraphQLInputObjectType, Form>,
): Form {
  for (const field of fields) {
    const type = getNamedType(field.type);
    if (isInputObjectType(type) && !known.has(type)) {
      const inner = new Map<string, Form | undefined>();
      fill(inner, Object.values(type.getFields()), known.set(type, inner));
    }
    form.set(field.name, isInputObjectType(type) ? known.get(type) : undefined);
  }
  return form;
}

/** The keys that `patternQuery`'s arguments have, at every level. */
export function searchForm(): Form {
  return (coercion ??= buildCoercion()).form;
}

/** With their defaults, and in the classes that class-validator knows. Throws where they do not fit their types. */
export async function searchArgsOf(variables: JsonObject): Promise<SearchArgs> {
  const { schema, document } = (coercion ??= buildCoercion());
  const tray: Tray = {};
  const { errors } = await runOperation(schema, { document, variables }, tray);
  if (errors?.[0]) throw errors[0].originalError ?? errors[0];
  return tray.args as SearchArgs;
}
