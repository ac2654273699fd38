// A priority queue.
/** A binary min-heap. mnemonist's can be imported only with its whole package, which would double lookup's start-up. */
export class Heap<T> {
  private readonly items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  get size(): number {
    return this.items.length;
  }

  push(item: T): void {
    const { items } = this;
    let place = items.length;
    for (let parent; place > 0 && this.compare(item, items[(parent = (place - 1) >> 1)]) < 0; place = parent)
      items[place] = items[parent];
    items[place] = item;
  }

  pop(): T | undefined {
    const { items } = this;
    if (items.length <= 1) return items.pop();
    const least = items[0];
    const item = items.pop()!;
    let place = 0;
    for (let child; (child = 2 * place + 1) < items.length; place = child) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (this.compare(items[child], item) >= 0) break;
      items[place] = items[child];
    }
    items[place] = item;
    return least;
  }
}
