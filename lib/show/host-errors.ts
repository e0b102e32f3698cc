import { IglooResponse } from '@/lib/protocol/igloo'
import type { JsonObject } from '@/lib/protocol/json'
import type { MediaResponse } from '@/lib/protocol/media-cue'
import { TwinResponse } from '@/lib/protocol/twin'

const KEPT = 5
const LONGEST = 300

/** The latest things that a dome page or the room could not do, for the presenter. */
export class HostErrors {
  private readonly bySubject = new Map<string, string>()

  constructor(
    private readonly onChange: () => void,
    private readonly who = 'The dome',
  ) {}

  get list(): string[] {
    return [...this.bySubject.values()]
  }

  note(message: JsonObject): void {
    if (this.update(message)) this.onChange()
  }

  /** Returns whether the list changed. */
  private update(message: JsonObject): boolean {
    const inRoom = message.type === 'IglooResponse' && IglooResponse.safeParse(message).data?.error
    if (inRoom) return this.report('room', `An Igloo cue failed. ${inRoom}`)

    const response = TwinResponse.safeParse(message).data
    if (response?.type === 'ErrorResponse') {
      return this.report('request', `${this.who} refused a request: ${response.error}`)
    }
    if (response?.type === 'LiveTrafficResponse') {
      return this.report('traffic', response.error && `Traffic: ${response.error}`)
    }
    if (response?.type === 'MediaResponse') return this.reportMedia(response)
    if (response?.type === 'PlanResponse') {
      const { id, error } = response
      return this.report(`change ${id}`, error && `The plan could not take "${id}": ${error}`)
    }
    if (response?.type !== 'LayerResponse') return false
    const { id, error } = response
    return this.report(`layer ${id}`, error && `${this.who} could not show layer "${id}": ${error}`)
  }

  clear(): void {
    this.bySubject.clear()
  }

  /** By name, since a slow file's reply can come after the next one's. Clearing ends them all. */
  private reportMedia({ name, error }: MediaResponse): boolean {
    if (name)
      return this.report(`media ${name}`, error && `${this.who} could not show "${name}": ${error}`)
    const failed = [...this.bySubject.keys()].filter((subject) => subject.startsWith('media '))
    for (const subject of failed) this.bySubject.delete(subject)
    return failed.length > 0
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
