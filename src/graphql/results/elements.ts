import { Args, ArgsType, ID, InterfaceType } from "type-graphql";
import { type JsonObject, parseAttributePath, valueAt } from "../../catalog/attribute-path.js";
import { collectionOf, keyOf } from "../../catalog/catalog.js";
import type { FoundEdge } from "../../matching/match.js";
import type { Session } from "../../matching/session.js";
import { Given } from "../inputs/fields.js";
import { Json, JsonObjectScalar } from "../scalars.js";
import { Always, type Eventually, Nullable } from "./fields.js";

@ArgsType()
class AttributeArgs {
  @Given(() => String, "A path such as `address.city`. Write `\\.` for a literal dot.")
  path!: string;
}

const REV = "Its revision, which changes with every write.";
const DOCUMENT = "The whole stored document.";
const ATTRIBUTE = "One stored value, also of an attribute that has no field.";

/** A vertex or an edge. Only its id is known until a field needs more. */
export abstract class Element {
  constructor(
    protected readonly session: Session,
    protected readonly id: string,
  ) {}

  /** The document is null if it was removed after it matched. */
  read<T>(pick: (document: JsonObject | null) => T): Eventually<T> {
    return this.session.documents.read(this.id, pick);
  }
}

@InterfaceType({
  description: "A stored vertex. Each collection has a type of its own: ask with `... on Person { name }`.",
})
export class Vertex extends Element {
  @Always(() => ID, "Its collection and key, such as `Person/ada`.")
  _id(): string {
    return this.id;
  }

  @Always(() => String, "Its key, unique within its collection.")
  _key(): string {
    return keyOf(this.id);
  }

  @Nullable(() => String, REV)
  _rev(): Eventually<unknown> {
    return this.read((document) => document?._rev);
  }

  @Always(() => String, "The name of its collection.")
  _collection(): string {
    return collectionOf(this.id);
  }

  @Nullable(() => JsonObjectScalar, DOCUMENT)
  _document(): Eventually<JsonObject | null> {
    return this.read((document) => document);
  }

  @Nullable(() => Json, ATTRIBUTE)
  _attribute(@Args(() => AttributeArgs) { path }: AttributeArgs): Eventually<unknown> {
    return this.read((document) => valueAt(document, parseAttributePath(path)));
  }
}

@InterfaceType({
  description: "An edge. Each collection has a type of its own: ask with `... on Wrote { timestamp }`.",
})
export class Edge extends Element {
  constructor(
    session: Session,
    private readonly found: FoundEdge,
  ) {
    super(session, found.id);
  }

  @Always(() => ID, "Its collection and key, such as `Wrote/17`.")
  _id(): string {
    return this.id;
  }

  @Always(() => ID, "The id of the vertex that it leaves.")
  _from(): string {
    return this.found.from;
  }

  @Always(() => ID, "The id of the vertex that it reaches.")
  _to(): string {
    return this.found.to;
  }

  @Nullable(() => String, "The name of its collection.")
  _collection(): string {
    return collectionOf(this.id);
  }

  @Nullable(() => String, "Its key, unique within its collection.")
  _key(): string {
    return keyOf(this.id);
  }

  @Nullable(() => String, REV)
  _rev(): Eventually<unknown> {
    return this.read((document) => document?._rev);
  }

  @Nullable(() => JsonObjectScalar, DOCUMENT)
  _document(): Eventually<JsonObject | null> {
    return this.read((document) => document);
  }

  @Nullable(() => Json, ATTRIBUTE)
  _attribute(@Args(() => AttributeArgs) { path }: AttributeArgs): Eventually<unknown> {
    return this.read((document) => valueAt(document, parseAttributePath(path)));
  }

  @Always(() => Boolean, "False for a stored edge.")
  _inferred(): boolean {
    return false;
  }

  @Always(() => [Vertex], "Empty for a stored edge.")
  _via(): Vertex[] {
    return [];
  }
}
