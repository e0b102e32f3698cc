import type { Participant } from '@/lib/protocol/directed-room'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import {
  Deadline,
  FindGuestsRequest,
  ShowRequest,
  type FindGuestsResponse,
  type ShowResponse,
} from '@/lib/protocol/show-request'
import { TwinRequest, type TwinResponse } from '@/lib/protocol/twin'
import type { EntryOutcome } from '@/lib/twin/layer-stack'
import type { AudienceState } from './audience-state'
import { NO_DOME, type Commands } from './commands'
import type { HostTwin } from './host'
import { isPlanning, isPlanningType, type PlanningRequest } from './plan/differences'
import type { Planning } from './plan/planning'
import type { Playback } from './playback'
import type { Publisher } from './publisher'
import type { RequestQueue, Timing } from './scheduling'
import type { ShowStore } from './show-store'

const MOST_FOUND = 50
/** What a command costs besides its own work: a write to the disk, and states for everyone. */
const COMMAND_MS = 2
const READ_WHOLE: unknown[] = [
  'ShowRequest',
  'FindGuestsRequest',
  ...TwinRequest.out.options.map(({ shape }) => shape.type.value),
]
const TOO_LATE = 'That took too long to reach the server, so it was not done'

export const isReadWhole = (type: unknown): boolean => READ_WHOLE.includes(type)

interface ClientRequestsParts {
  audience: Readonly<AudienceState>
  host: Pick<HostTwin, 'knowsPlans' | 'knowsMedia' | 'sendTranslated' | 'passToDisplays'>
  planning: Pick<Planning, 'missing'>
  commands: Commands
  playback: Pick<Playback, 'followRequest' | 'changed'>
  publisher: Pick<Publisher, 'operatorStateChanged'>
  queue: RequestQueue
  store: Pick<ShowStore, 'settled'>
  timing: Timing
}

/** Takes all that presenters, touch tables and links send. */
export class ClientRequests {
  private lastReply: Promise<void> = Promise.resolve()

  constructor(private readonly parts: ClientRequestsParts) {}

  /** Returns whether the message stops here, and so is not for the relay to pass to the host. */
  receive(client: Participant, message: JsonObject): boolean {
    if (message.type === 'ShowRequest') this.command(client, message)
    else if (message.type === 'FindGuestsRequest') client.send(this.findGuests(message))
    else return this.follow(client, message)
    return true
  }

  private follow(client: Participant, message: JsonObject): boolean {
    const { audience, host, playback, planning } = this.parts
    const parsed = TwinRequest.safeParse(message)
    const isOurs = isPlanningType(message.type)
      ? !host.knowsPlans
      : message.type === 'MediaRequest' && !host.knowsMedia
    if (parsed.success && this.isOverdue(message)) return true
    if (!parsed.success || !audience.run) {
      if (!isOurs) return false
      const cause = parsed.success ? NO_DOME : describeProblem(parsed.error)
      client.send({ type: 'ErrorResponse', error: `${String(message.type)}: ${cause}` })
      return true
    }

    const request = parsed.data
    const outcomes = playback.followRequest(request)
    if (isOurs && isPlanning(request)) {
      for (const reply of repliesTo(request, outcomes, planning.missing.flood)) client.send(reply)
    } else if (!host.sendTranslated(request, client)) return false
    // The relay will not, and displays take what this host cannot.
    host.passToDisplays(request, client.user)
    return true
  }

  private command(presenter: Participant, message: JsonObject): void {
    const parsed = ShowRequest.safeParse(message)
    const isOverdue = this.isOverdue(message)
    presenter.charge?.(COMMAND_MS)
    // A bad request waits its turn too, since replies are matched to requests by their order.
    this.parts.queue.exclusive(() => {
      const startedAt = this.parts.timing.now()
      let error = 'The server could not do that. Its log says why'
      try {
        if (!parsed.success) error = describeProblem(parsed.error)
        else error = isOverdue ? TOO_LATE : (this.parts.commands.obey(parsed.data) ?? '')
        if (!error) this.parts.playback.changed()
      } finally {
        presenter.charge?.(this.parts.timing.now() - startedAt)
        this.replyOnceStored(presenter, error)
      }
    })
  }

  /** Answers need not wait for this, since they are stored with the command or after it. */
  private replyOnceStored(presenter: Participant, error: string): void {
    const { store, timing } = this.parts
    this.lastReply = Promise.all([this.lastReply, store.settled()])
      .then(() => presenter.send({ type: 'ShowResponse', error } satisfies ShowResponse))
      .catch(timing.onError)
  }

  private isOverdue(message: JsonObject): boolean {
    const { notAfter = Infinity } = Deadline.safeParse(message).data ?? {}
    if (this.parts.timing.now() <= notAfter) return false
    // The sender may have the server's clock wrong, and the next state puts that right.
    this.parts.publisher.operatorStateChanged()
    return true
  }

  private findGuests(message: JsonObject): object {
    const parsed = FindGuestsRequest.safeParse(message)
    if (!parsed.success) return { type: 'ErrorResponse', error: describeProblem(parsed.error) }
    const { name } = parsed.data
    const { guests: everyone, names } = this.parts.audience
    const found = everyone.find(name).slice(0, MOST_FOUND)
    const guests = found.map((guest) => names?.withTyped(guest) ?? guest)
    return { type: 'FindGuestsResponse', name, guests } satisfies FindGuestsResponse
  }
}

/** As the dome would reply, for a host that cannot. */
function repliesTo(
  request: PlanningRequest,
  outcomes: EntryOutcome[],
  noFlood = '',
): TwinResponse[] {
  switch (request.type) {
    case 'PlanRequest':
      return outcomes.map((outcome) => ({ type: 'PlanResponse', ...outcome }))
    case 'ProposalRequest':
      return [{ type: 'ProposalResponse', error: outcomes.find(({ error }) => error)?.error ?? '' }]
    case 'FloodRequest':
      return [{ type: 'FloodResponse', error: request.levelM || request.rainMm ? noFlood : '' }]
    case 'CompareRequest':
      return [{ type: 'CompareResponse' }]
  }
}
