/** A binary heap with its greatest item on top. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get size(): number {
    return this.items.length;
  }

  get top(): Item | undefined {
    return this.items[0];
  }

  clear(): void {
    this.items.length = 0;
  }

  push(item: Item): void {
    this.rise(item, this.items.length);
  }

  pop(): Item {
    const { items } = this;
    const top = items[0] as Item;
    const last = items.pop() as Item;
    if (items.length === 0) return top;
    // Moving the gap down to a leaf first takes half the comparisons of sinking the last item.
    let gap = 0;
    for (let child = 1; child < items.length; gap = child, child = 2 * gap + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1] as Item, items[child] as Item) > 0) child++;
      items[gap] = items[child] as Item;
    }
    this.rise(last, gap);
    return top;
  }

  private rise(item: Item, from: number): void {
    const { items } = this;
    let gap = from;
    while (gap > 0) {
      const parent = (gap - 1) >>> 1;
      if (this.compare(item, items[parent] as Item) <= 0) break;
      items[gap] = items[parent] as Item;
      gap = parent;
    }
    items[gap] = item;
  }
}
