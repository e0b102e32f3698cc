import * as z from 'zod'
import { DIRECTOR_USER, type Participant } from '@/lib/protocol/directed-room'
import { DisplayReport, type DisplayList, type ListedDisplay } from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'
import { HostErrors } from '@/lib/show/host-errors'
import { Alarm, Throttle, type Timing } from '@/lib/show/scheduling'

const POLL_MS = 2000
/** Counted in polls rather than time, so that a server that was busy misjudges nobody. */
const UNANSWERED_ALLOWED = 3
const GAP_MS = 250

/** An ordinary request, so that any program that can be a host can be a display. */
const POLL = { type: 'StatusRequest', user: DIRECTOR_USER, role: 'client' }

const DisplayStatus = z.object({
  fps: z.number().min(0).optional().catch(undefined),
  display: DisplayReport.optional().catch(undefined),
})

interface DisplayHealth {
  readonly errors: HostErrors
  unanswered: number
  status?: z.infer<typeof DisplayStatus>
}

/** How each display is doing, for the clients that have asked. With none, no display is polled. */
export class DisplayRoll {
  private readonly displays = new Map<Participant, DisplayHealth>()
  /** With the list that each was last sent, as JSON. */
  private readonly watchers = new Map<Participant, string>()
  private readonly polls: Alarm
  private readonly news: Throttle
  private isPolling = false

  constructor(timing: Timing) {
    this.polls = new Alarm(() => this.poll(), timing)
    this.news = new Throttle(() => this.publish(), timing)
  }

  add(display: Participant): void {
    if (this.displays.has(display)) return
    this.displays.set(display, {
      errors: new HostErrors(() => this.changed(), 'It'),
      unanswered: 0,
    })
    this.changed()
    if (this.isPolling) display.send(POLL)
    else this.poll()
  }

  watch(client: Participant): void {
    this.watchers.set(client, '')
    this.publish()
    if (!this.isPolling) this.poll()
  }

  remove(participant: Participant): void {
    this.watchers.delete(participant)
    if (this.displays.delete(participant)) this.changed()
  }

  isSilent(display: Participant): boolean {
    return (this.displays.get(display)?.unanswered ?? 0) > UNANSWERED_ALLOWED
  }

  /** Takes any message from a display. */
  note(display: Participant, message: JsonObject): void {
    const health = this.displays.get(display)
    if (!health) return
    if (message.type !== 'StatusResponse') return health.errors.note(message)
    health.unanswered = 0
    health.status = DisplayStatus.parse(message)
    this.changed()
  }

  clearErrors(): void {
    for (const { errors } of this.displays.values()) errors.clear()
    this.changed()
  }

  dispose(): void {
    this.polls.cancel()
    this.news.cancel()
  }

  private poll(): void {
    this.isPolling = this.watchers.size > 0 && this.displays.size > 0
    if (!this.isPolling) return
    for (const [display, health] of this.displays) {
      health.unanswered++
      display.send(POLL)
    }
    this.changed()
    this.polls.set(POLL_MS)
  }

  private changed(): void {
    if (this.watchers.size > 0) this.news.request(GAP_MS)
  }

  private publish(): void {
    const displays = [...this.displays].map(([display, health]) => this.listed(display, health))
    const text = JSON.stringify(displays)
    for (const [client, told] of this.watchers) {
      if (told === text) continue
      this.watchers.set(client, text)
      client.send({ type: 'DisplayList', displays } satisfies DisplayList)
    }
  }

  private listed(display: Participant, { errors, status }: DisplayHealth): ListedDisplay {
    const { view, width, height, loading = !status, problem: own } = status?.display ?? {}
    const known = { user: display.user, name: display.name, view, width, height }
    if (this.isSilent(display)) return { ...known, state: 'silent' }
    const problem = own || errors.list.at(-1)
    const state = problem ? 'problem' : loading ? 'loading' : 'drawing'
    return { ...known, state, problem, fps: status?.fps }
  }
}
