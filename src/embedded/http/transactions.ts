import { EngineError } from "../errors.js";
import type { EngineOptions } from "../options.js";
import type { Database } from "../storage/database.js";
import { nextTick } from "../storage/document.js";
import { Lock } from "../storage/lock.js";
import { Transaction, type Outcome } from "../storage/transaction.js";
import { startTimer } from "../timer.js";
import { success, type ApiRequest, type Reply, type Routes } from "./route.js";
import { transactionOptions } from "./transaction-options.js";

interface Running {
  id: string;
  databaseId: string;
  transaction: Transaction;
  /** Held by the one request that is using it. */
  turn: Lock;
  expiry?: NodeJS.Timeout;
}

interface Ended {
  databaseId: string;
  transaction?: undefined;
  outcome: Outcome;
  hasExpired: boolean;
}

/** ArangoDB's defaults. */
const IDLE_SECONDS = 60;
const TURN_SECONDS = 8;
const REMEMBERED_SECONDS = 600;

function statusReply(code: number, id: string, status: string): Reply {
  return success(code, { result: { id, status } });
}

/** Stream transactions: begins and ends them, lends them to requests, and remembers for a while how they ended. */
export class Transactions {
  private readonly running = new Map<string, Running>();
  private readonly ended = new Map<string, Ended>();

  readonly routes: Routes = {
    "POST transaction/begin": (request) => this.begin(request),
    "GET transaction": ({ database }) => {
      const own = [...this.running.values()].filter(({ databaseId }) => databaseId === database.id);
      return { status: 200, body: { transactions: own.map(({ id }) => ({ id, state: "running" })) } };
    },
    "GET transaction/*": ({ database, params: [id] }) => {
      const found = this.find(database, id);
      return statusReply(200, id, found.transaction ? "running" : found.outcome);
    },
    "PUT transaction/*": ({ database, params: [id] }) =>
      this.inTurn(database, id, () => this.conclude(database, id, "committed")),
    // It does not wait for its turn: a query that has it sees the abort, and ends.
    "DELETE transaction/*": ({ database, params: [id] }) => this.conclude(database, id, "aborted"),
  };

  constructor(private readonly engine: EngineOptions) {}

  /** Does a request's work in the transaction that its header names, if it names one. */
  async within(
    { database, transactionId: id }: ApiRequest,
    work: (transaction?: Transaction) => Reply | Promise<Reply>,
  ): Promise<Reply> {
    if (id === undefined) return work();
    return this.inTurn(database, id, () => {
      const found = this.find(database, id);
      if (found.transaction) return work(found.transaction);
      const kind = found.outcome === "aborted" ? "transactionAborted" : "disallowedInTransaction";
      throw new EngineError(kind, `transaction ${id} has already been ${found.outcome}`);
    });
  }

  close(): void {
    for (const running of this.running.values()) this.end(running, "aborted");
  }

  private async begin(request: ApiRequest): Promise<Reply> {
    const { database } = request;
    const transaction = await Transaction.begin(database, transactionOptions(request));
    const running = { id: nextTick(), databaseId: database.id, transaction, turn: new Lock() };
    this.running.set(running.id, running);
    this.expireWhenIdle(running);
    return statusReply(201, running.id, "running");
  }

  private find(database: Database, id: string): Running | Ended {
    if (!/^0*[1-9]\d*$/.test(id)) throw new EngineError("badParameter", "invalid transaction ID");
    const found = this.running.get(id) ?? this.ended.get(id);
    if (found?.databaseId !== database.id) throw new EngineError("transactionNotFound", `transaction ${id} not found`);
    return found;
  }

  /** The transaction may have ended by the time that `work` is called. */
  private async inTurn(database: Database, id: string, work: () => Reply | Promise<Reply>): Promise<Reply> {
    const found = this.find(database, id);
    if (!found.transaction) return work();
    const release = await found.turn.acquire("exclusive", TURN_SECONDS);
    if (!release) throw new EngineError("locked", `transaction ${id} is already in use`);
    clearTimeout(found.expiry);
    try {
      return await work();
    } finally {
      if (found.transaction.status === "running") this.expireWhenIdle(found);
      release();
    }
  }

  /** Asking again for the outcome that it had is no error. */
  private conclude(database: Database, id: string, outcome: Outcome): Reply {
    const found = this.find(database, id);
    if (found.transaction) this.end(found, outcome);
    else if (found.outcome !== outcome) {
      const state = found.hasExpired ? "expired" : found.outcome;
      throw new EngineError("disallowedInTransaction", `transaction ${id} was already ${state}`);
    }
    return statusReply(200, id, outcome);
  }

  private expireWhenIdle(running: Running): void {
    const seconds = this.engine.transactionIdleSeconds ?? IDLE_SECONDS;
    running.expiry = startTimer(seconds, () => this.end(running, "aborted", true));
  }

  private end({ id, databaseId, transaction, expiry }: Running, outcome: Outcome, hasExpired = false): void {
    clearTimeout(expiry);
    transaction.end(outcome);
    this.running.delete(id);
    this.ended.set(id, { databaseId, outcome, hasExpired });
    this.forgetLater(id);
  }

  /** Apart from `end`, so that the timer holds on to nothing but the id. */
  private forgetLater(id: string): void {
    const { ended } = this;
    startTimer(REMEMBERED_SECONDS, () => ended.delete(id));
  }
}
