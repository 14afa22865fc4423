import { startTimer } from "../timer.js";

/** Any number may hold a lock for `write`, or one for `exclusive`. */
export type LockMode = "write" | "exclusive";

export type Release = () => void;

interface Waiter {
  mode: LockMode;
  grant(): void;
}

/** Serves in order of arrival, so that a stream of sharers cannot starve one who wants it alone. */
export class Lock {
  private readonly holders = new Set<Waiter>();
  private readonly queue = new Set<Waiter>();

  /** Gives undefined if the wait has lasted `seconds`. */
  acquire(mode: LockMode, seconds: number): Promise<Release | undefined> {
    return new Promise((resolve) => {
      const leave = (): void => {
        this.queue.delete(waiter);
        this.holders.delete(waiter);
        this.serve();
      };
      const timer = startTimer(seconds, () => {
        resolve(undefined);
        leave();
      });
      const waiter: Waiter = {
        mode,
        grant: () => {
          clearTimeout(timer);
          resolve(leave);
        },
      };
      this.queue.add(waiter);
      this.serve();
    });
  }

  private serve(): void {
    for (const waiter of this.queue) {
      const [holder] = this.holders;
      if (holder && (holder.mode === "exclusive" || waiter.mode === "exclusive")) return;
      this.queue.delete(waiter);
      this.holders.add(waiter);
      waiter.grant();
    }
  }
}
