import { EngineError } from "../errors.js";
import type { Collection } from "./collection.js";
import type { Database } from "./database.js";
import { Table } from "./table.js";
import { View } from "./view.js";

/** Every collection of a database as it was at one moment. Until it is closed, it costs each write a little. */
export class Snapshot {
  private readonly opened = new Map<string, { collection: Collection; view: View }>();

  /** With `readable`, other collections are refused. */
  constructor(
    private readonly database: Database,
    private readonly readable?: ReadonlySet<string>,
  ) {
    for (const [name, collection] of database.collections) {
      const view = new View(collection.table, collection.revision);
      collection.views.add(view);
      this.opened.set(name, { collection, view });
    }
  }

  /** A collection that was made later is empty. */
  view(name: string): View {
    const view = this.opened.get(name)?.view ?? new View(new Table(this.database.collection(name).isEdge), "");
    if (this.readable?.has(name) === false) throw undeclared(name, "read");
    return view;
  }

  close(): void {
    for (const { collection, view } of this.opened.values()) collection.views.delete(view);
  }
}

export function undeclared(name: string, access: "read" | "write"): EngineError {
  return new EngineError("undeclaredCollection", `unregistered collection used in transaction: ${name} [${access}]`);
}
