import { structuralKey } from "../json/structural-key.js";

/** A call is a step of a pipeline and its inputs, which are compared by identity. */
export type Call = readonly unknown[];

/** A result is remembered under all the calls before it, since those may have fixed a join order. */
interface Remembered {
  readonly call: Call;
  readonly result: unknown;
  readonly next: Remembered[];
}

const MOST_RESULTS = 16;
/** The results of one search may together have keys and AQL of this many characters. */
const MOST_CHARACTERS = 64 * 1024;

/** Makes a call whose input is compared by its whole structure. It is undefined if the input has no such key. */
export function callWith(step: string, input: unknown): Call | undefined {
  const key = structuralKey(input, MOST_CHARACTERS);
  return key === undefined ? undefined : [step, key];
}

const charactersOf = (call: Call): number => call.filter((input) => typeof input === "string").join("").length;

/** A memo holds what pipelines have worked out for one search under one view, for the requests that repeat it. */
export class PlanMemo {
  readonly first: Remembered[] = [];
  #results = 0;
  #characters = 0;

  /** Takes the room for one more result, if there is that much. */
  reserve(characters: number): boolean {
    if (this.#results >= MOST_RESULTS || this.#characters + characters > MOST_CHARACTERS) return false;
    this.#results++;
    this.#characters += characters;
    return true;
  }
}

/** A reader follows one pipeline's calls through a memo. Each call gets the result that it would get with no memo. */
export class MemoReader {
  #known: Remembered[] | undefined;
  readonly #skipped: (() => unknown)[] = [];

  constructor(private readonly memo?: PlanMemo) {
    this.#known = memo?.first;
  }

  /** After a call that is undefined, or whose result finds no room, nothing more is looked up. */
  resultOf<T>(work: () => T, callOf?: () => Call | undefined, sizeOf?: (result: T) => number): T {
    const known = this.#known;
    const call = known && callOf?.();
    const found = call && known.find((each) => each.call.every((input, i) => input === call[i]));
    this.#known = found?.next;
    if (found) {
      this.#skipped.push(work);
      return found.result as T;
    }
    // The planner must be in the state in which the earlier calls would have left it.
    for (const skipped of this.#skipped.splice(0)) skipped();
    const result = work();
    if (call && this.memo?.reserve(charactersOf(call) + (sizeOf?.(result) ?? 0)))
      known.push({ call, result, next: (this.#known = []) });
    return result;
  }
}
