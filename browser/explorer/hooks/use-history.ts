import { useCallback, useState } from "react";

export interface History<Value> {
  readonly present: Value;
  /** Changes in a row with the same `what` are undone as one, until `endRun` is called. */
  readonly change: (value: Value, what?: string) => void;
  readonly endRun: () => void;
  readonly undo?: () => void;
  readonly redo?: () => void;
}

export function useHistory<Value>(first: () => Value): History<Value> {
  const [{ values, at }, set] = useState<{ values: Value[]; at: number; what?: string }>(() => ({
    values: [first()],
    at: 0,
  }));
  const change = useCallback(
    (value: Value, what?: string) =>
      set((old) => {
        const place = what !== undefined && what === old.what ? old.at : old.at + 1;
        return { values: [...old.values.slice(0, place), value], at: place, what };
      }),
    [],
  );
  const endRun = useCallback(() => set((old) => (old.what === undefined ? old : { ...old, what: undefined })), []);
  const moveTo = (place: number): (() => void) | undefined =>
    place in values ? () => set({ values, at: place }) : undefined;
  return { present: values[at] as Value, change, endRun, undo: moveTo(at - 1), redo: moveTo(at + 1) };
}
