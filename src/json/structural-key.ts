import { types } from "node:util";

/**
 * Writes a text that two values share only if they have the same content, and repeat objects in the same places.
 * Returns undefined if the text would be longer than `longest`, or if the value holds more than plain data.
 */
export function structuralKey(root: unknown, longest: number): string | undefined {
  const places = new Map<object, number>();
  let key = "";

  function write(value: unknown): boolean {
    if (typeof value === "string") key += `"${value.length}:${value}`;
    else if (typeof value === "number") key += Object.is(value, -0) ? "-0," : `${value},`;
    else if (typeof value === "boolean" || value === null || value === undefined) key += `${value},`;
    else if (typeof value !== "object" || !writeObject(value)) return false;
    return key.length <= longest;
  }

  function writeObject(value: object): boolean {
    if (types.isProxy(value)) return false;
    const place = places.get(value);
    if (place !== undefined) {
      key += `#${place},`;
      return true;
    }
    places.set(value, places.size);
    if (Array.isArray(value)) {
      key += "[";
      for (const item of value) if (!write(item)) return false;
    } else {
      const prototype: unknown = Object.getPrototypeOf(value);
      if (prototype !== null && prototype !== Object.prototype) return false;
      key += "{";
      for (const name in value) if (!write(name) || !write((value as Record<string, unknown>)[name])) return false;
    }
    key += ";";
    return true;
  }

  return write(root) ? key : undefined;
}
