import {
  GraphQLBoolean,
  type GraphQLFieldConfigMap,
  GraphQLFloat,
  GraphQLList,
  GraphQLObjectType,
  type GraphQLOutputType,
  GraphQLString,
} from "graphql";
import { isJsonObject, ownValue } from "../../catalog/attribute-path.js";
import type { Attribute, Shape } from "../../catalog/shape.js";
import { quote } from "../../errors/did-you-mean.js";
import { GatewayError } from "../../errors/gateway-error.js";
import { Json, SafeInt } from "../scalars.js";
import { fieldNamesOf, hashed, pascalCase } from "./names.js";

/** How a field gets from its source to the stored object. */
type Reader<Source> = (source: Source, pick: (object: unknown) => unknown) => unknown;

/** A field for each attribute. The types of nested objects take names that are not `taken`, and add them to it. */
export function attributeFields<Source>(
  owner: string,
  attributes: readonly Attribute[],
  read: Reader<Source>,
  taken: Set<string>,
): GraphQLFieldConfigMap<Source, unknown> {
  const fieldNames = fieldNamesOf(attributes.map(({ name }) => name));
  const fields: GraphQLFieldConfigMap<Source, unknown> = {};
  for (const { name, shape } of attributes) {
    const pick = (object: unknown): unknown => fitted(ownValue(object, name), shape, name);
    fields[fieldNames.get(name) ?? name] = {
      type: typeOf(shape, owner, name, taken),
      description: `The stored attribute ${JSON.stringify(name)}.`,
      resolve: (source) => read(source, pick),
    };
  }
  return fields;
}

function typeOf(shape: Shape, owner: string, attribute: string, taken: Set<string>): GraphQLOutputType {
  switch (shape.kind) {
    case "string":
    case "date":
    case "datetime":
      return GraphQLString;
    case "number":
      return GraphQLFloat;
    case "integer":
      return SafeInt;
    case "boolean":
      return GraphQLBoolean;
    case "mixed":
      return Json;
    case "list":
      return new GraphQLList(typeOf(shape.of, owner, attribute, taken));
    case "object": {
      const wanted = owner + pascalCase(attribute);
      const name = taken.has(wanted) ? hashed(wanted, `${owner}.${attribute}`) : wanted;
      taken.add(name);
      const fields = attributeFields<unknown>(name, shape.attributes, (object, pick) => pick(object), taken);
      return new GraphQLObjectType({
        name,
        description: `An object stored in ${JSON.stringify(attribute)} of \`${owner}\`.`,
        fields,
      });
    }
  }
}

function fits(value: unknown, shape: Shape): boolean {
  if (value === null) return true;
  switch (shape.kind) {
    case "string":
    case "date":
    case "datetime":
      return typeof value === "string";
    case "number":
    case "boolean":
      return typeof value === shape.kind;
    case "integer":
      return Number.isSafeInteger(value);
    case "list":
      return Array.isArray(value) && value.every((element) => fits(element, shape.of));
    case "object":
      return isJsonObject(value);
    case "mixed":
      return true;
  }
}

/** Left to itself, GraphQL would quietly turn a stored "35" into 35, and true into "true". */
function fitted(value: unknown, shape: Shape, attribute: string): unknown {
  if (fits(value, shape)) return value;
  const message = `The stored value of ${quote(attribute)} does not fit this field's type. Read it with _attribute or _document.`;
  throw new GatewayError("INTERNAL_SERVER_ERROR", message);
}
