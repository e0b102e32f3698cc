/** A binary heap of whole numbers, such as cells, that hands out the one with the lowest key. */
export class MinQueue {
  size = 0
  private items = new Int32Array(1024)
  private keys = new Float64Array(1024)

  get lowestKey(): number {
    return this.size > 0 ? (this.keys[0] ?? 0) : Infinity
  }

  push(item: number, key: number): void {
    if (this.size === this.items.length) this.grow()
    const { items, keys } = this
    let slot = this.size++
    while (slot > 0) {
      const parent = (slot - 1) >> 1
      if ((keys[parent] ?? 0) <= key) break
      items[slot] = items[parent] ?? 0
      keys[slot] = keys[parent] ?? 0
      slot = parent
    }
    items[slot] = item
    keys[slot] = key
  }

  /** The queue must not be empty. */
  pop(): number {
    const { items, keys } = this
    const first = items[0] ?? 0
    const size = --this.size
    const key = keys[size] ?? 0
    let slot = 0
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && (keys[child + 1] ?? 0) < (keys[child] ?? 0)) child++
      if ((keys[child] ?? 0) >= key) break
      items[slot] = items[child] ?? 0
      keys[slot] = keys[child] ?? 0
      slot = child
    }
    items[slot] = items[size] ?? 0
    keys[slot] = key
    return first
  }

  private grow(): void {
    const { items, keys } = this
    this.items = new Int32Array(2 * items.length)
    this.keys = new Float64Array(2 * keys.length)
    this.items.set(items)
    this.keys.set(keys)
  }
}
