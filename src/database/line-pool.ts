import { onAbort } from "./aborting.js";
import type { Address } from "./address.js";
import { unreachable } from "./database-error.js";
import { Line } from "./line.js";

/** A bounded number of lines to one server. Those who wait for one are served in order, and may leave. */
export class LinePool {
  readonly #idle: Line[] = [];
  readonly #busy = new Set<Line>();
  readonly #waiting = new Set<() => void>();
  #isClosed = false;

  constructor(
    private readonly address: Address,
    private readonly size: number,
  ) {}

  /** Fails with the reason of the first signal that aborts. The line must be given back. */
  take(signals: readonly (AbortSignal | undefined)[]): Promise<Line> {
    return new Promise((resolve, reject) => {
      let listening: (() => void)[] = [];
      const serve = (): void => {
        this.#waiting.delete(serve);
        for (const stop of listening) stop();
        const aborted = signals.find((signal) => signal?.aborted);
        if (aborted) return reject(aborted.reason as Error);
        if (this.#isClosed) return reject(unreachable("the connection was closed", true));
        const line = this.#idle.pop() ?? new Line(this.address);
        this.#busy.add(line);
        resolve(line);
      };
      if (this.#busy.size < this.size || this.#isClosed || signals.some((signal) => signal?.aborted)) return serve();
      this.#waiting.add(serve);
      listening = signals.map((signal) => onAbort(signal, serve));
    });
  }

  giveBack(line: Line): void {
    this.#busy.delete(line);
    if (!line.isCut) this.#idle.push(line);
    for (const serve of this.#waiting) {
      if (this.#busy.size >= this.size) break;
      serve();
    }
  }

  cutIdle(): void {
    for (const line of this.#idle.splice(0)) line.cut();
  }

  close(): void {
    this.#isClosed = true;
    this.cutIdle();
    for (const line of this.#busy) line.cut();
    for (const serve of this.#waiting) serve();
  }
}
