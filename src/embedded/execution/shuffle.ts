/** A seeded source of arbitrary orders. */
export class Shuffler {
  constructor(private state: number) {}

  /** A whole number from 0 up to, but without, `bound`. */
  below(bound: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % bound;
  }

  shuffle<Item>(items: Item[]): Item[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j] as Item, items[i] as Item];
    }
    return items;
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Visits each item of a range once. Shuffled, it takes strides from a random start, so it needs no copy. */
export class RangeReader<Item> {
  remaining = 0;
  private items: readonly Item[] = [];
  private from = 0;
  private size = 0;
  private offset = 0;
  private stride = 1;

  constructor(private readonly shuffler: Shuffler | undefined) {}

  open(items: readonly Item[], from: number, to: number): void {
    this.items = items;
    this.from = from;
    this.size = this.remaining = to - from;
    this.offset = 0;
    this.stride = 1;
    if (!this.shuffler || this.size < 2) return;
    this.offset = this.shuffler.below(this.size);
    do this.stride = this.shuffler.below(this.size);
    while (greatestCommonDivisor(this.size, this.stride) !== 1);
  }

  /** Opens a range to be read from one end to the other, whatever the shuffler. */
  openInOrder(items: readonly Item[], from: number, to: number, backwards: boolean): void {
    this.open(items, from, to);
    this.offset = backwards ? this.size - 1 : 0;
    this.stride = backwards ? -1 : 1;
  }

  take(): Item {
    const item = this.items[this.from + this.offset] as Item;
    this.offset += this.stride;
    if (this.offset >= this.size) this.offset -= this.size;
    this.remaining--;
    return item;
  }
}
