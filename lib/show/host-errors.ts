import type { JsonObject } from '@/lib/protocol/json'
import { TwinResponse } from '@/lib/protocol/twin'

const KEPT = 5
const LONGEST = 300

/** The latest things that the host could not do, for the presenter. */
export class HostErrors {
  private readonly bySubject = new Map<string, string>()

  get list(): string[] {
    return [...this.bySubject.values()]
  }

  /** Returns whether the list changed. */
  note(message: JsonObject): boolean {
    const response = TwinResponse.safeParse(message).data
    if (response?.type === 'ErrorResponse') {
      return this.set('request', `The dome refused a request: ${response.error}`)
    }
    if (response?.type !== 'LayerResponse') return false
    const subject = `layer ${response.id}`
    if (!response.error) return this.bySubject.delete(subject)
    return this.set(subject, `The dome could not show layer "${response.id}": ${response.error}`)
  }

  clear(): void {
    this.bySubject.clear()
  }

  private set(subject: string, error: string): true {
    this.bySubject.set(subject, error.slice(0, LONGEST))
    const [oldest = ''] = this.bySubject.keys()
    if (this.bySubject.size > KEPT) this.bySubject.delete(oldest)
    return true
  }
}
