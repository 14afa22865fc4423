import DataLoader from "dataloader";
import { keysByCollection } from "../catalog/catalog.js";
import { chunksOf, COLLECTIONS_PER_QUERY } from "../compiler/aql-forms.js";
import { documentsQuery } from "../compiler/lookup-queries.js";
import type { JsonObject } from "../json/json.js";
import type { MatchRow, Projection, RowLayout } from "../language/row-layout.js";
import type { Loading } from "./loading.js";

export type StoredDocument = JsonObject & { readonly _id: string };

/** Some attributes of a document, as they stand in a row of the matching query. */
export class Projected {
  constructor(
    private readonly places: ReadonlyMap<string, number>,
    private readonly values: readonly unknown[],
  ) {}

  /** Undefined for an attribute that was not projected. A missing one is null. */
  get(name: string): unknown {
    const place = this.places.get(name);
    return place === undefined ? undefined : this.values[place];
  }
}

/** The documents of one request. Each is fetched at most once, together with all others wanted at the same moment. */
export class Documents {
  readonly #loader: DataLoader<string, StoredDocument | null>;
  readonly #arrived = new Map<string, StoredDocument | null>();
  readonly #projections = new Map<string, Projected>();

  constructor(private readonly loading: Loading) {
    this.#loader = new DataLoader((ids) => this.#fetch(ids));
  }

  /** Null where there is no such document. The id must be of a served collection. */
  load(id: string): Promise<StoredDocument | null> {
    return this.#loader.load(id);
  }

  /** Answers at once where the document has arrived, since a promise per field is most of what a response costs. */
  read<T>(id: string, pick: (document: StoredDocument | null) => T): T | Promise<T> {
    const document = this.#arrived.get(id);
    return document === undefined ? this.load(id).then(pick) : pick(document);
  }

  /** Keeps the attributes that came with these rows, so that reading them loads nothing. */
  prime({ identified }: RowLayout, projections: readonly Projection[], rows: readonly MatchRow[]): void {
    let place = 0;
    for (const { element, attributes } of projections) {
      const column = identified.indexOf(element);
      const places = new Map(attributes.map((name) => [name, place++]));
      for (const row of rows) {
        const id = row[0][column];
        if (typeof id === "string") this.#projections.set(id, new Projected(places, row[3] ?? []));
      }
    }
  }

  projected(id: string): Projected | undefined {
    return this.#projections.get(id);
  }

  async #fetch(ids: readonly string[]): Promise<(StoredDocument | null)[]> {
    this.loading.onBatch("documents", ids.length);
    const results = await Promise.all(
      chunksOf(keysByCollection(ids), COLLECTIONS_PER_QUERY).map((chunk) =>
        this.loading.run<StoredDocument>(documentsQuery(chunk, this.loading.view.grant)),
      ),
    );
    for (const id of ids) this.#arrived.set(id, null);
    for (const rows of results) for (const document of rows) this.#arrived.set(document._id, document);
    return ids.map((id) => this.#arrived.get(id) ?? null);
  }
}
