import { type ClassType, getMetadataStorage } from "type-graphql";

const nestedClasses = new WeakMap<ClassType, ReadonlyMap<string, ClassType>>();

/** Finds the input class of each field that holds input objects, inherited fields included. */
function nestedClassesOf(owner: ClassType): ReadonlyMap<string, ClassType> {
  const known = nestedClasses.get(owner);
  if (known) return known;
  const { fields, inputTypes } = getMetadataStorage();
  const found = new Map<string, ClassType>();
  for (const { target, name, getType } of fields) {
    if (target !== owner && !(owner.prototype instanceof target)) continue;
    const type = getType();
    if (inputTypes.some((input) => input.target === type)) found.set(name, type as ClassType);
  }
  nestedClasses.set(owner, found);
  return found;
}

/** Copies coerced values into their input classes at every level, since class-validator finds its rules by class. */
export function instanceOf<T extends object>(type: ClassType<T>, values: Readonly<Record<string, unknown>>): T {
  const instance = Object.assign(Object.create(type.prototype) as Record<string, unknown>, values);
  for (const [name, nested] of nestedClassesOf(type))
    if (values[name] != null) instance[name] = instancesIn(values[name], nested);
  return instance as T;
}

function instancesIn(value: unknown, type: ClassType): unknown {
  if (Array.isArray(value)) return value.map((each) => instancesIn(each, type));
  return value === null ? null : instanceOf(type, value as Record<string, unknown>);
}
