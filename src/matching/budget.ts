import { GatewayError } from "../errors/gateway-error.js";
import { flagOf, type LimitName, limitExceeded, type Limits } from "../pattern/limits.js";

/** What a request can use up: the limit that holds it, and how many of it go to one of that limit. */
const METERS = {
  queries: ["maxQueries", 1],
  /** Root fields that need a query, counted before their patterns are read. */
  searches: ["maxQueries", 1],
  elements: ["maxElements", 1],
  /** Ids to look up, whether or not they will be found. */
  lookups: ["maxElements", 1],
  /** Aliases, and fields with arguments: nothing stored bounds how many there are. */
  fields: ["maxElements", 10],
} as const satisfies Record<string, readonly [LimitName, number]>;

export type Meter = keyof typeof METERS;

/** The time and the work that one request may take. Once any of it is used up, all of the request ends. */
export class Budget {
  readonly #start = performance.now();
  readonly #spent: Record<Meter, number> = { queries: 0, searches: 0, elements: 0, lookups: 0, fields: 0 };
  readonly #running = new Set<AbortController>();
  #failure: Error | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly callerLeft?: AbortSignal,
  ) {}

  left(meter: Meter): number {
    const rule = METERS[meter];
    return this.limits[rule[0]] * rule[1] - this.#spent[meter];
  }

  spend(meter: Meter, amount: number): void {
    this.#spent[meter] += amount;
    if (!this.#failure && this.left(meter) < 0) this.#fail(limitExceeded(this.limits, METERS[meter][0]));
    if (this.#failure) throw this.#failure;
  }

  /** Runs `work` until the request's deadline or, where it is sooner, until `maxRuntime` seconds after its start. */
  async within<T>(
    maxRuntime: number | undefined,
    work: (signal: AbortSignal, seconds: number) => Promise<T>,
  ): Promise<T> {
    const elapsed = (performance.now() - this.#start) / 1000;
    const allowed = Math.min(maxRuntime ?? Infinity, this.limits.maxRuntime);
    if (this.callerLeft?.aborted) this.#onCallerLeft();
    if (this.#failure) throw this.#failure;
    if (elapsed >= allowed) throw this.#timeout(allowed);

    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(this.#timeout(allowed)), (allowed - elapsed) * 1000);
    // A host's signal may outlive the request, so it is listened to only while there is something to stop.
    if (this.#running.size === 0) this.callerLeft?.addEventListener("abort", this.#onCallerLeft);
    this.#running.add(controller);
    try {
      return await work(controller.signal, Math.min(allowed, this.limits.maxRuntime - elapsed));
    } finally {
      clearTimeout(timer);
      this.#running.delete(controller);
      if (this.#running.size === 0) this.callerLeft?.removeEventListener("abort", this.#onCallerLeft);
    }
  }

  readonly #onCallerLeft = (): void => {
    const reason: unknown = this.callerLeft?.reason;
    this.#fail(reason instanceof GatewayError ? reason : new GatewayError("QUERY_TIMEOUT", "The caller has left."));
  };

  #timeout(seconds: number): GatewayError {
    const setting = seconds < this.limits.maxRuntime ? "options.maxRuntime" : flagOf("maxRuntime");
    return new GatewayError("QUERY_TIMEOUT", `The request took longer than ${seconds} seconds (${setting}).`);
  }

  #fail(failure: Error): void {
    this.#failure ??= failure;
    for (const controller of this.#running) controller.abort(this.#failure);
  }
}
