import { EngineError } from "../errors.js";
import { attributeOf, isStringArray, type Value, type ValueObject } from "../values/value.js";

/** A query's bind parameters. Their faults wait for `check`, so that syntax errors come first. */
export class Parameters {
  private readonly used = new Set<string>();
  private fault?: EngineError;

  constructor(private readonly values: ValueObject) {}

  /** `token` is the parameter as the query spells it. */
  value(token: string): Value {
    const name = token.slice(1);
    this.used.add(name);
    if (!Object.hasOwn(this.values, name)) {
      this.fault ??= new EngineError("bindMissing", `no value specified for declared bind parameter '${name}'`);
    }
    return attributeOf(this.values, name);
  }

  name(token: string): string {
    const value = this.value(token);
    return typeof value === "string" && value !== "" ? value : this.wrongType(token);
  }

  attributePath(token: string): string[] {
    const value = this.value(token);
    return isStringArray(value) && value.length > 0 ? value : [this.name(token)];
  }

  check(): void {
    if (this.fault) throw this.fault;
    const unused = Object.keys(this.values).find((name) => !this.used.has(name));
    if (unused !== undefined) {
      throw new EngineError("bindUnused", `bind parameter '${unused}' was not declared in the query`);
    }
  }

  private wrongType(token: string): string {
    this.fault ??= new EngineError("bindType", `bind parameter '${token.slice(1)}' has an invalid value or type`);
    return "";
  }
}
