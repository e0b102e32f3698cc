interface CacheItem<Value> {
  value: Value
  bytes: number
}

/** Keeps values up to a number of bytes, and drops those that have lain there longest. */
export class LruCache<Value> {
  private readonly items = new Map<string, CacheItem<Value>>()
  private bytes = 0

  constructor(
    private readonly budgetBytes: number,
    private readonly onDrop: (value: Value) => void = () => {},
  ) {}

  has(key: string): boolean {
    return this.items.has(key)
  }

  hasRoomFor(bytes: number): boolean {
    return this.bytes + bytes <= this.budgetBytes
  }

  /** The value is the caller's until it is put back. */
  take(key: string): Value | undefined {
    const item = this.items.get(key)
    this.items.delete(key)
    this.bytes -= item?.bytes ?? 0
    return item?.value
  }

  put(key: string, value: Value, bytes: number): void {
    if (bytes > this.budgetBytes) return this.onDrop(value)
    this.drop(key)
    for (const oldest of this.items.keys()) {
      if (this.hasRoomFor(bytes)) break
      this.drop(oldest)
    }
    this.items.set(key, { value, bytes })
    this.bytes += bytes
  }

  clear(): void {
    for (const key of this.items.keys()) this.drop(key)
  }

  private drop(key: string): void {
    const value = this.take(key)
    if (value !== undefined) this.onDrop(value)
  }
}
