import { cleanText } from '@/lib/protocol/clean-text'
import { MAX_NAME_LENGTH, type Greeting } from '@/lib/protocol/relay'

const UNSEEN = /[\p{Default_Ignorable_Code_Point}\s]/gu

export function cleanName(sent: Greeting['name']): string | undefined {
  return cleanText(String(sent ?? ''), MAX_NAME_LENGTH) || undefined
}

/** What two names share if a reader would take them for the same. */
const keyOf = (name: string): string => name.normalize('NFKC').replace(UNSEEN, '').toLowerCase()

/** Who has which name, so that namesakes can be numbered. */
export class NameIndex {
  /** `numbered` is the highest number given to a namesake, so that a crowd need not count up to it. */
  private readonly holders = new Map<string, { user: string; numbered: number }>()

  add(name: string | undefined, user: string): void {
    if (name === undefined) return
    const key = keyOf(name)
    if (!this.holders.has(key)) this.holders.set(key, { user, numbered: 1 })
  }

  delete(name: string | undefined, user: string): void {
    if (name !== undefined && !this.isTaken(name, user)) this.holders.delete(keyOf(name))
  }

  isTaken(name: string, byOtherThan: string): boolean {
    return (this.holders.get(keyOf(name))?.user ?? byOtherThan) !== byOtherThan
  }

  /** `present` is the name that the guest has now. It stays if it is a numbered form of `name`. */
  distinct(name: string, user: string, present = ''): string {
    const own = /\d+$/.exec(present)?.[0]
    if (own && present === numbered(name, own) && !this.isTaken(present, user)) return present
    const holder = this.holders.get(keyOf(name))
    if (!holder || holder.user === user) return name
    for (;;) {
      const candidate = numbered(name, String(++holder.numbered))
      if (!this.isTaken(candidate, user)) return candidate
    }
  }
}

const numbered = (name: string, number: string): string =>
  `${cleanText(name, MAX_NAME_LENGTH - number.length - 1)} ${number}`
