import { IglooResponse } from '@/lib/protocol/igloo'
import type { JsonObject } from '@/lib/protocol/json'
import { TwinResponse } from '@/lib/protocol/twin'

const KEPT = 5
const LONGEST = 300

/** The latest things that the host or the room could not do, for the presenter. */
export class HostErrors {
  private readonly bySubject = new Map<string, string>()

  get list(): string[] {
    return [...this.bySubject.values()]
  }

  /** Returns whether the list changed. */
  note(message: JsonObject): boolean {
    const inRoom = message.type === 'IglooResponse' && IglooResponse.safeParse(message).data?.error
    if (inRoom) return this.report('room', `An Igloo cue failed. ${inRoom}`)

    const response = TwinResponse.safeParse(message).data
    if (response?.type === 'ErrorResponse') {
      return this.report('request', `The dome refused a request: ${response.error}`)
    }
    if (response?.type === 'LiveTrafficResponse') {
      return this.report('traffic', response.error && `Traffic: ${response.error}`)
    }
    if (response?.type !== 'LayerResponse') return false
    const { id, error } = response
    return this.report(`layer ${id}`, error && `The dome could not show layer "${id}": ${error}`)
  }

  clear(): void {
    this.bySubject.clear()
  }

  /** No error ends the one that the subject had. */
  private report(subject: string, error: string): boolean {
    if (!error) return this.bySubject.delete(subject)
    this.bySubject.set(subject, error.slice(0, LONGEST))
    const [oldest = ''] = this.bySubject.keys()
    if (this.bySubject.size > KEPT) this.bySubject.delete(oldest)
    return true
  }
}
