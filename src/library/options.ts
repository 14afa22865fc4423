import type { Limits } from "../limits/limits.js";

/** What a data folder's `graph.json` holds. */
export interface GraphLayout {
  readonly name?: string;
  readonly edgeDefinitions?: readonly {
    readonly collection: string;
    readonly from: readonly string[];
    readonly to: readonly string[];
  }[];
  readonly orphanCollections?: readonly string[];
  readonly indexes?: readonly { readonly collection: string; readonly fields: readonly string[] }[];
}

interface ContentOptions {
  /** A data folder, for the embedded engine to hold. */
  readonly data?: string;
  /** Documents by collection, for the embedded engine to hold. Those with `_from` and `_to` are edges. */
  readonly documents?: Readonly<Record<string, readonly object[]>>;
  /** The named graph and the indexes of `documents`. */
  readonly layout?: GraphLayout;
  /** Told, a line at a time, what was assumed in reading the data and how many edges dangle. */
  readonly onWarning?: (line: string) => void;
}

/** Give exactly one of `url`, `data` and `documents`. */
export interface GatewayOptions extends ContentOptions {
  /** An ArangoDB server, such as `http://127.0.0.1:8529`, or several coordinators: a list, or with commas between. */
  readonly url?: string | readonly string[];
  /** PEM certificates to trust for an `https` URL, in place of the public authorities. */
  readonly ca?: string;
  /** `_system` by default. */
  readonly database?: string;
  /** `root` by default. */
  readonly user?: string;
  readonly password?: string;
  /** Serve only this named graph. */
  readonly graph?: string;
  /** The path of a pinned catalog. */
  readonly catalog?: string;
  /** With `Air`, `Path` is `AirPath` and `patternQuery` is `airPatternQuery`. */
  readonly typePrefix?: string;
  /** Make the schema a Federation 2 subgraph. */
  readonly federation?: boolean;
  /** Add the mutation `applyChanges`. */
  readonly allowWrites?: boolean;
  readonly limits?: Partial<Limits>;
  /** Let callers set `optimizerRules` and `maxPlans`. */
  readonly allowTuning?: boolean;
  /** Access rules, or the path of a file that holds them. The context's `patternGateway.claims` then picks a role. */
  readonly rules?: string | object;
  /** The claim that holds a role or a list of roles, such as `realm_access.roles`. `role` by default. */
  readonly roleClaim?: string;
}

export interface EmbeddedOptions extends ContentOptions {
  /** A free one by default. */
  readonly port?: number;
  /** Fail a traversal that lacks `WITH`, as a cluster does. */
  readonly requireWith?: boolean;
  /** A seed with which to vary every order that AQL leaves open. */
  readonly shuffle?: number;
}
