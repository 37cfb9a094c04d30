/** The total order of events: by time, then priority, then sender, then the order in which that sender sent. */
export interface Ordered {
  timeNs: number;
  priority: number;
  sender: number;
  counter: number;
}

function before(a: Ordered, b: Ordered): boolean {
  return (a.timeNs - b.timeNs || a.priority - b.priority || a.sender - b.sender || a.counter - b.counter) < 0;
}

/** A binary heap. */
export class EventQueue<T extends Ordered> {
  private readonly heap: T[] = [];

  peek(): T | undefined {
    return this.heap[0];
  }

  push(event: T): void {
    const { heap } = this;
    let index = heap.length;
    while (index > 0 && before(event, heap[(index - 1) >> 1])) {
      heap[index] = heap[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    heap[index] = event;
  }

  pop(): T | undefined {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop();
    if (!last || heap.length === 0) return first;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    heap[index] = last;
    return first;
  }
}
