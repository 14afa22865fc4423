import type { Connection } from "../database/connection.js";
import type { Retry } from "./retry.js";
import type { UndoLog } from "./undo-log.js";

/** What each step that changes the database needs. */
export interface WriteContext {
  readonly connection: Connection;
  readonly retry: Retry;
  readonly undo: UndoLog;
}
