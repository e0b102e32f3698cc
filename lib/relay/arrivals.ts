const SLACK = 64

/** The order in which people came, so that the latest are found without walking the crowd. */
export class Arrivals<Person> {
  private order: Person[] = []
  private sweepAt = SLACK

  constructor(private readonly isHere: (person: Person) => boolean) {}

  add(person: Person): void {
    this.order.push(person)
    if (this.order.length < this.sweepAt) return
    this.order = this.order.filter(this.isHere)
    this.sweepAt = this.order.length * 2 + SLACK
  }

  /** Oldest first. Those who are found to have left are dropped, so they are passed only once. */
  latest(count: number): Person[] {
    const found: Person[] = []
    while (found.length < count) {
      const person = this.order.pop()
      if (person === undefined) break
      if (this.isHere(person)) found.push(person)
    }
    this.order.push(...found.reverse())
    return found
  }
}
