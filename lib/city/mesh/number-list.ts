type Storage = Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>

/** A typed array that grows. A city has millions of numbers, too many for plain arrays. */
export class NumberList {
  length = 0
  private storage: Storage

  constructor(private readonly Kind: new (length: number) => Storage) {
    this.storage = new Kind(1024)
  }

  append(values: readonly number[]): void {
    if (this.length + values.length > this.storage.length) {
      const larger = new this.Kind((this.length + values.length) * 2)
      larger.set(this.storage)
      this.storage = larger
    }
    for (const value of values) this.storage[this.length++] = value
  }

  get values(): Storage {
    return this.storage.subarray(0, this.length)
  }
}
