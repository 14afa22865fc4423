import { Catalog } from "../catalog/catalog.js";
import { GatewayError } from "../errors/gateway-error.js";

/** What a caller may do, beyond asking. */
export interface Rights {
  readonly tune: boolean;
  /** See plans, figures and the database's warnings, which tell of what is hidden. */
  readonly explain: boolean;
}

/** What the language knows of a caller. Their rules on documents are applied later, to the whole query. */
export interface Caller {
  /** The collections and attributes that the caller may know of. */
  readonly catalog: Catalog;
  readonly rights: Rights;
}

export function requireExplain({ rights }: Caller, what: string): void {
  if (!rights.explain) throw new GatewayError("FORBIDDEN", `${what} needs a role with "explain": true.`);
}
