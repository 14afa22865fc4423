import type { Key, OneOrMore } from "./api.js";
import { type Chain, referenceTo } from "./chain.js";
import type { Vertex } from "./documents.js";
import { isPlainObject } from "./options.js";
import type { Reference } from "./pattern.js";

/** Keys of the last step's elements, as references. What a key has beside `attribute` is sent as it is. */
export function referencesTo(chain: Chain, keys: OneOrMore<Key<Vertex>>, what: string): Reference[] {
  return [keys].flat().map((key) => {
    if (typeof key === "string") return referenceTo(chain, key);
    if (!isPlainObject(key)) throw new TypeError(`${what} must be an attribute's name or an object.`);
    return { ...key, ...referenceTo(chain, key.attribute) };
  });
}
