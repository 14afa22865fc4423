import type { Value } from "./value.js";

/** A text that is the same for exactly the values that `==` holds equal. */
function fingerprint(value: Value): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    const end = value.findLastIndex((item) => item !== null) + 1;
    return `[${value.slice(0, end).map(fingerprint).join()}]`;
  }
  const names = Object.keys(value).filter((name) => value[name] !== null);
  return `{${names
    .sort()
    .map((name) => fingerprint(name) + fingerprint(value[name] as Value))
    .join()}}`;
}

/** A map whose keys are compared with AQL's `==`. */
export class ValueMap<Entry> {
  private readonly scalars = new Map<Value, Entry>();
  private compounds?: Map<string, Entry>;

  get(key: Value): Entry | undefined {
    return typeof key === "object" && key !== null ? this.compounds?.get(fingerprint(key)) : this.scalars.get(key);
  }

  set(key: Value, entry: Entry): void {
    if (typeof key === "object" && key !== null) (this.compounds ??= new Map()).set(fingerprint(key), entry);
    else this.scalars.set(key, entry);
  }

  delete(key: Value): void {
    if (typeof key === "object" && key !== null) this.compounds?.delete(fingerprint(key));
    else this.scalars.delete(key);
  }

  get size(): number {
    return this.scalars.size + (this.compounds?.size ?? 0);
  }
}

export class ValueSet extends ValueMap<true> {
  constructor(values: readonly Value[] = []) {
    super();
    for (const value of values) this.set(value, true);
  }

  /** Adds the value, and tells whether it is new. */
  add(value: Value): boolean {
    const before = this.size;
    this.set(value, true);
    return this.size > before;
  }
}

export function distinct(values: readonly Value[]): Value[] {
  const seen = new ValueSet();
  return values.filter((value) => seen.add(value));
}
