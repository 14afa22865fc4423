import fc, { type Arbitrary } from "fast-check";

/** Draws by weight, and shrinks towards the first choice. */
export const weighted = <Value>(...choices: [weight: number, Arbitrary<Value>][]): Arbitrary<Value> =>
  fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

export const sometimes = <Value>(percent: number, arbitrary: Arbitrary<Value>) =>
  weighted<Value | undefined>([100 - percent, fc.constant(undefined)], [percent, arbitrary]);

export const oneOf = <const Value>(values: readonly Value[]) => fc.constantFrom(...values);

export const listOf = <Value>(arbitrary: Arbitrary<Value>, minLength: number, maxLength: number) =>
  fc.array(arbitrary, { minLength, maxLength, size: "max" });

/** Up to `maxLength` items, and only now and then none. */
export const rarelyEmpty = <Value>(arbitrary: Arbitrary<Value>, maxLength: number) =>
  weighted<Value[]>([1, fc.constant([])], [11, listOf(arbitrary, 1, maxLength)]);

/** A place in a list that is not known yet, for `pick`. Unlike `chain`, this shrinks well. */
export const places = fc.nat(59);

export const pick = <Item>(items: readonly Item[], place: number) => items[place % items.length];

/** As it travels: without the members that are undefined. */
export const asJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));
