import {
  type FieldNode,
  getDirectiveValues,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";

type Surroundings = Pick<GraphQLResolveInfo, "fragments" | "variableValues">;

export function isIncluded(selection: SelectionNode, { variableValues }: Surroundings): boolean {
  return (
    getDirectiveValues(GraphQLSkipDirective, selection, variableValues)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, selection, variableValues)?.if !== false
  );
}

/** The fields selected directly below these, through any fragments and on whatever type. */
export function fieldsBelow(parents: readonly FieldNode[], surroundings: Surroundings): FieldNode[] {
  const { fragments } = surroundings;
  const fields: FieldNode[] = [];
  const sets = new Set<SelectionSetNode | undefined>(parents.map(({ selectionSet }) => selectionSet));
  for (const set of sets) {
    for (const selection of set?.selections ?? []) {
      if (!isIncluded(selection, surroundings)) continue;
      if (selection.kind === Kind.FIELD) fields.push(selection);
      else
        sets.add((selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value])?.selectionSet);
    }
  }
  return fields;
}

/** Whether the request selects this chain of fields below the one that is being resolved. */
export function isSelected(info: GraphQLResolveInfo, path: readonly string[]): boolean {
  const below = (parents: readonly FieldNode[], name: string): FieldNode[] =>
    fieldsBelow(parents, info).filter((field) => field.name.value === name);
  return path.reduce(below, info.fieldNodes).length > 0;
}
