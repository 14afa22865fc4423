import type { Address } from "./address.js";
import { isOutage, unreachable } from "./database-error.js";
import { SocketPool } from "./socket-pool.js";
import type { HttpRequest } from "./socket.js";

export interface CoordinatorRequest extends HttpRequest {
  /** An urgent request has sockets of its own, so that it never waits behind queries. */
  readonly isUrgent?: boolean;
  /**
   * Once the signal aborts, nothing more is sent. A request under way is left to end, so that its reply can be cleaned
   * up.
   */
  readonly signal?: AbortSignal;
  /** This is called as each try is sent. */
  readonly onSend?: (coordinator: Coordinator) => void;
}

export const PING = {
  path: "/_api/version",
  isUrgent: true,
  // Under `--server.harden`, only an administrator is told the version.
  isComplete: ({ server, version }) => typeof server === "string" || typeof version === "string",
} satisfies Partial<CoordinatorRequest>;

const WORK_SOCKETS = 128;
const URGENT_SOCKETS = 8;
const CHECK_TIMEOUT = 2000;
export const CHECK_INTERVAL = 1000;

/** A coordinator is one server, with its sockets and its health. */
export class Coordinator {
  readonly url: string;
  readonly #work: SocketPool;
  readonly #urgent: SocketPool;
  #isUp = true;
  #latestCheck = Promise.resolve(true);
  #nextCheckAt = 0;

  constructor(
    address: Address,
    private readonly database: string,
  ) {
    this.url = address.url;
    this.#work = new SocketPool(address, WORK_SOCKETS);
    this.#urgent = new SocketPool(address, URGENT_SOCKETS);
  }

  get isUp(): boolean {
    return this.#isUp;
  }

  /** Sends the request once. `cutoff` ends it at any stage, with its reason. */
  async send(request: CoordinatorRequest, cutoff: AbortSignal): Promise<object> {
    const pool = request.isUrgent ? this.#urgent : this.#work;
    const socket = await pool.take([request.signal, cutoff]);
    try {
      request.onSend?.(this);
      const reply = await socket.send(request, cutoff);
      this.#isUp = true;
      return reply;
    } catch (error) {
      if (isOutage(error) && !cutoff.aborted) this.#markDown();
      throw error;
    } finally {
      pool.release(socket);
    }
  }

  /** Tells whether the server answers a ping, and sets `isUp`. Callers share a recent ping. */
  check(): Promise<boolean> {
    if (performance.now() >= this.#nextCheckAt) this.#latestCheck = this.#ping();
    return this.#latestCheck;
  }

  closeWork(): void {
    this.#work.close();
  }

  closeUrgent(): void {
    this.#urgent.close();
  }

  async #ping(): Promise<boolean> {
    this.#nextCheckAt = Infinity;
    const cutoff = new AbortController();
    const timer = setTimeout(() => cutoff.abort(unreachable("no answer")), CHECK_TIMEOUT);
    await this.send({ ...PING, database: this.database }, cutoff.signal).catch(() => this.#markDown());
    clearTimeout(timer);
    this.#nextCheckAt = performance.now() + CHECK_INTERVAL;
    return this.#isUp;
  }

  #markDown(): void {
    this.#isUp = false;
    // After a restart all idle sockets are stale, and each would fail one request.
    this.#work.closeIdle();
    this.#urgent.closeIdle();
  }
}
