import {
  DIRECTOR_USER,
  type RoomDirector,
  type Naming,
  type Participant,
  type SessionName,
  type DirectedRoom,
} from '@/lib/protocol/directed-room'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import {
  Deadline,
  FindGuestsRequest,
  ShowRequest,
  type FindGuestsResponse,
  type ShowResponse,
} from '@/lib/protocol/show-request'
import { TwinRequest } from '@/lib/protocol/twin'
import { followChosenShow, obey, takeUpEdit } from './commands'
import { Production, type ProductionOptions } from './production'

const MOST_FOUND = 50
/** What a command costs besides its own work: a write to the disk, and states for everyone. */
const COMMAND_MS = 2
const READ_WHOLE: unknown[] = [
  'ShowRequest',
  'FindGuestsRequest',
  ...TwinRequest.out.options.map(({ shape }) => shape.type.value),
]
const TOO_LATE = 'That took too long to reach the server, so it was not done'

/** Runs one service's show: hands all that the relay tells it to the part that it concerns. */
export class Director implements RoomDirector {
  private readonly production: Production
  private readonly stopWatching: (() => void)[]
  private lastReply: Promise<void> = Promise.resolve()

  constructor(stage: DirectedRoom, options: ProductionOptions) {
    this.production = new Production(stage, options)
    this.stopWatching = [
      options.store.watch(() => this.production.publisher.operatorStateChanged()),
      options.cityInfo.watch(() => this.production.tellOfShow()),
      options.shows.watch((name) => this.showEdited(name)),
    ]
  }

  sessionStarted(session: SessionName): void {
    this.production.begin(session)
    followChosenShow(this.production)
    this.production.changed()
  }

  sessionEnded(): void {
    this.production.finish()
  }

  nameGuest(user: string, sent: string | undefined): Naming {
    const { names, real, stage } = this.production
    const { firstRound } = stage.names?.get(user) ?? { firstRound: real?.firstRoundLeft }
    return { ...names?.arrived(user, sent), firstRound }
  }

  joined(participant: Participant): void {
    const { projector, publisher, real, rehearsal, stage } = this.production
    if (participant.role === 'host') projector.replay()
    if (!rehearsal) real?.noteAttendance(stage.guestList.count)
    publisher.greet(participant)
    for (const member of this.production.plugins) member.joined?.(participant)
    this.attendanceChanged(participant)
  }

  left(participant: Participant): void {
    this.production.names?.left(participant.user)
    for (const member of this.production.plugins) member.left?.(participant)
    this.attendanceChanged(participant)
  }

  readsWhole(type: unknown): boolean {
    return READ_WHOLE.includes(type)
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    const { plugins, desk, hostErrors, publisher } = this.production
    if (sender.role !== 'guest' && plugins.some((member) => member.intercept(sender, message)))
      return true
    switch (sender.role) {
      case 'guest':
        desk.receive(sender, message)
        return true
      case 'client':
        return this.fromClient(sender, message)
      case 'host':
        if (hostErrors.note(message)) publisher.operatorStateChanged()
        return message.user === DIRECTOR_USER
    }
  }

  dispose(): void {
    for (const stop of this.stopWatching) stop()
    this.production.dispose()
  }

  private fromClient(client: Participant, message: JsonObject): boolean {
    switch (message.type) {
      case 'ShowRequest':
        this.command(client, message)
        return true
      case 'FindGuestsRequest':
        client.send(this.findGuests(message))
        return true
      default: {
        const request = TwinRequest.safeParse(message).data
        if (request && this.isOverdue(message)) return true
        if (request) this.production.follow(request)
        return false
      }
    }
  }

  private command(presenter: Participant, message: JsonObject): void {
    const { production } = this
    const parsed = ShowRequest.safeParse(message)
    const isOverdue = this.isOverdue(message)
    presenter.charge?.(COMMAND_MS)
    // A bad request waits its turn too, since replies are matched to requests by their order.
    production.turns.alone(() => {
      const startedAt = production.timing.now()
      let error = 'The server could not do that. Its log says why'
      try {
        if (!parsed.success) error = describeProblem(parsed.error)
        else error = isOverdue ? TOO_LATE : (obey(production, parsed.data) ?? '')
        if (!error) production.changed()
      } finally {
        presenter.charge?.(production.timing.now() - startedAt)
        this.replyOnceStored(presenter, error)
      }
    })
  }

  /** Answers need not wait for this, since they are stored with the command or after it. */
  private replyOnceStored(presenter: Participant, error: string): void {
    const { store, onError } = this.production.options
    this.lastReply = Promise.all([this.lastReply, store.settled()])
      .then(() => presenter.send({ type: 'ShowResponse', error } satisfies ShowResponse))
      .catch(onError)
  }

  private isOverdue(message: JsonObject): boolean {
    const { notAfter = Infinity } = Deadline.safeParse(message).data ?? {}
    if (this.production.timing.now() <= notAfter) return false
    // The sender may have the server's clock wrong, and the next state puts that right.
    this.production.publisher.operatorStateChanged()
    return true
  }

  private findGuests(message: JsonObject): object {
    const parsed = FindGuestsRequest.safeParse(message)
    if (!parsed.success) return { type: 'ErrorResponse', error: describeProblem(parsed.error) }
    const { name } = parsed.data
    const { guests: everyone, names } = this.production
    const found = everyone.find(name).slice(0, MOST_FOUND)
    const guests = found.map((guest) => names?.withTyped(guest) ?? guest)
    return { type: 'FindGuestsResponse', name, guests } satisfies FindGuestsResponse
  }

  private showEdited(name: string): void {
    const { production } = this
    production.turns.alone(() => {
      if (name !== production.repertoire.settings.show) return
      takeUpEdit(production)
      production.changed()
    })
  }

  private attendanceChanged({ role }: Participant): void {
    if (role === 'guest') this.production.publisher.countsChanged()
    if (role === 'host') this.production.publisher.operatorStateChanged()
  }
}
