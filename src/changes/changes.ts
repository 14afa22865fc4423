import { type ErrorCode, GatewayError } from "../errors/gateway-error.js";
import type { AttributePath } from "../json/attribute-path.js";
import type { JsonObject } from "../json/json.js";
import type { Pattern, PatternNode } from "../language/pattern.js";

interface Entry {
  /** Its path in the input. */
  readonly at: string;
}

interface Write extends Entry {
  readonly collection: string;
  /** With the stamp. */
  readonly attributes: JsonObject;
}

export interface VertexChange extends Write {
  readonly key?: string;
  readonly matchOn?: readonly AttributePath[];
  readonly ifRevision?: string;
}

/** The id of a vertex, or the position of one among the call's own. */
export type End = string | number;

export interface Link extends Write {
  readonly to: End;
}

export interface EdgeChange extends Link {
  readonly from: End;
  readonly key?: string;
}

export interface Annotation extends Entry {
  readonly pattern: Pattern;
  readonly node: PatternNode;
  /** Absent where it only links, and leaves the vertices as they are. */
  readonly attributes?: JsonObject;
  readonly link?: Link;
}

export interface Removal extends Entry {
  readonly id: string;
}

/** A call that makes sense on the served graph. */
export interface Changes {
  readonly vertices: readonly VertexChange[];
  readonly edges: readonly EdgeChange[];
  readonly annotations: readonly Annotation[];
  readonly removals: readonly Removal[];
}

/** The entries that name the collection they write. An annotation's own collections show only once it has matched. */
export function writesOf({ vertices, edges, annotations }: Changes): Write[] {
  return [...vertices, ...edges, ...annotations.flatMap(({ link }) => link ?? [])];
}

/** Ends a call, and names the entry at fault. */
export function failure(code: ErrorCode, path: string, message: string, cause?: unknown): GatewayError {
  return new GatewayError(code, `${path}: ${message}`, { problems: [{ path, message }], cause });
}
