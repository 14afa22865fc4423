import {
  type FieldNode,
  getDirectiveValues,
  getNamedType,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  isInterfaceType,
  isObjectType,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";

type SelectionContext = Pick<GraphQLResolveInfo, "fragments" | "variableValues">;

export function isIncluded(selection: SelectionNode, { variableValues }: SelectionContext): boolean {
  return (
    getDirectiveValues(GraphQLSkipDirective, selection, variableValues)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, selection, variableValues)?.if !== false
  );
}

/** Lists the fields selected directly below these, through any fragments and on whatever type. */
export function fieldsBelow(parents: readonly FieldNode[], context: SelectionContext): FieldNode[] {
  const { fragments } = context;
  const fields: FieldNode[] = [];
  const sets = new Set<SelectionSetNode | undefined>(parents.map(({ selectionSet }) => selectionSet));
  for (const set of sets) {
    for (const selection of set?.selections ?? []) {
      if (!isIncluded(selection, context)) continue;
      if (selection.kind === Kind.FIELD) fields.push(selection);
      else
        sets.add((selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value])?.selectionSet);
    }
  }
  return fields;
}

/** Tells whether the request selects this chain of fields below the one that is being resolved. */
export function isSelected(info: GraphQLResolveInfo, path: readonly string[]): boolean {
  const below = (parents: readonly FieldNode[], name: string): FieldNode[] =>
    fieldsBelow(parents, info).filter((field) => field.name.value === name);
  return path.reduce(below, info.fieldNodes).length > 0;
}

export interface SelectedField {
  readonly node: FieldNode;
  readonly parentType: GraphQLNamedType;
  readonly definition: GraphQLField<unknown, unknown>;
  /** The path joins the response keys from the field that is being resolved, as in `matches.author`. */
  readonly path: string;
}

/**
 * Yields the fields at any depth below the one that is being resolved. A fragment is visited once, however often it is
 * used.
 */
export function* selectedFields(info: GraphQLResolveInfo): Generator<SelectedField> {
  const sets = new Map<SelectionSetNode, { type: GraphQLNamedType | null | undefined; prefix: string }>();
  const visit = (
    set: SelectionSetNode | undefined,
    type: GraphQLNamedType | null | undefined,
    prefix: string,
  ): void => {
    if (set && !sets.has(set)) sets.set(set, { type, prefix });
  };
  for (const { selectionSet } of info.fieldNodes) visit(selectionSet, getNamedType(info.returnType), "");

  for (const [{ selections }, { type, prefix }] of sets) {
    for (const node of selections) {
      if (!isIncluded(node, info)) continue;
      if (node.kind !== Kind.FIELD) {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : info.fragments[node.name.value];
        const condition = fragment?.typeCondition?.name.value;
        visit(fragment?.selectionSet, condition === undefined ? type : info.schema.getType(condition), prefix);
      } else if (isObjectType(type) || isInterfaceType(type)) {
        const definition = type.getFields()[node.name.value];
        if (!definition) continue;
        const path = prefix + (node.alias ?? node.name).value;
        yield { node, parentType: type, definition, path };
        visit(node.selectionSet, getNamedType(definition.type), `${path}.`);
      }
    }
  }
}
