import { type DependencyList, useEffect, useMemo, useState } from "react";

export interface Request<Value> {
  /** While the next is loading, the one before stays. */
  readonly value?: Value;
  readonly error?: Error;
  readonly isLoading: boolean;
}

export const TYPING_PAUSE = 250;

/** Asks anew when the inputs change and have rested for `delay` milliseconds. The request before is aborted. */
export function useRequest<Value>(
  ask: (signal: AbortSignal) => Promise<Value> | undefined,
  inputs: DependencyList,
  delay = 0,
): Request<Value> {
  const turn = useMemo(() => ({}), inputs);
  const [latest, setLatest] = useState<{ turn?: object; value?: Value; error?: Error }>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: { value?: Value; error?: Error }): void => {
      if (!controller.signal.aborted) setLatest({ turn, ...outcome });
    };
    const timer = setTimeout(() => {
      Promise.resolve(ask(controller.signal)).then(
        (value) => settle({ value }),
        (error: Error) => settle({ error }),
      );
    }, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [turn]);
  const isLoading = latest.turn !== turn;
  return { value: latest.value, error: isLoading ? undefined : latest.error, isLoading };
}
