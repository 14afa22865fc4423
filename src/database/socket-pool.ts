import { onAbort } from "./aborting.js";
import type { Address } from "./address.js";
import { unreachable } from "./database-error.js";
import { Socket } from "./socket.js";

/** A pool holds a bounded number of sockets to one server. Waiting requests are served in order, and may abort. */
export class SocketPool {
  readonly #idle: Socket[] = [];
  readonly #busy = new Set<Socket>();
  readonly #waiting = new Set<() => void>();
  #isClosed = false;

  constructor(
    private readonly address: Address,
    private readonly size: number,
  ) {}

  /** Fails with the reason of the first signal that aborts. The socket must be given back. */
  take(signals: readonly (AbortSignal | undefined)[]): Promise<Socket> {
    return new Promise((resolve, reject) => {
      let listening: (() => void)[] = [];
      const serve = (): void => {
        this.#waiting.delete(serve);
        for (const stop of listening) stop();
        const aborted = signals.find((signal) => signal?.aborted);
        if (aborted) return reject(aborted.reason as Error);
        if (this.#isClosed) return reject(unreachable("the connection was closed", true));
        const socket = this.#idle.pop() ?? new Socket(this.address);
        this.#busy.add(socket);
        resolve(socket);
      };
      if (this.#busy.size < this.size || this.#isClosed || signals.some((signal) => signal?.aborted)) return serve();
      this.#waiting.add(serve);
      listening = signals.map((signal) => onAbort(signal, serve));
    });
  }

  release(socket: Socket): void {
    this.#busy.delete(socket);
    if (!socket.isClosed) this.#idle.push(socket);
    for (const serve of this.#waiting) {
      if (this.#busy.size >= this.size) break;
      serve();
    }
  }

  closeIdle(): void {
    for (const socket of this.#idle.splice(0)) socket.close();
  }

  close(): void {
    this.#isClosed = true;
    this.closeIdle();
    for (const socket of this.#busy) socket.close();
    for (const serve of this.#waiting) serve();
  }
}
