import {
  DIRECTOR_USER,
  type Direction,
  type Participant,
  type SessionName,
  type Stage,
} from '@/lib/protocol/direction'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import {
  FindGuestsRequest,
  ShowRequest,
  type FindGuestsResponse,
  type ShowResponse,
} from '@/lib/protocol/show-request'
import { TwinRequest } from '@/lib/protocol/twin'
import { followChosenShow, obey, takeUpEdit } from './commands'
import { Production, type ProductionOptions } from './production'
import { isOffensiveName } from './word-filter'

const MOST_FOUND = 50

/** Runs one service's show: hands all that the relay tells it to the part that it concerns. */
export class Director implements Direction {
  private readonly production: Production
  private readonly stopWatching: (() => void)[]

  constructor(stage: Stage, options: ProductionOptions) {
    this.production = new Production(stage, options)
    this.stopWatching = [
      options.store.watch(() => this.production.publisher.backstageChanged()),
      options.scenery.watch(() => this.production.tellOfShow()),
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

  allowsName(name: string): boolean {
    return !isOffensiveName(name)
  }

  joined(participant: Participant): void {
    const { projector, publisher, real, rehearsal, stage } = this.production
    if (participant.role === 'host') projector.replay()
    if (!rehearsal) real?.noteAttendance(stage.guestList.count)
    publisher.greet(participant)
    for (const member of this.production.crew) member.joined?.(participant)
    this.attendanceChanged(participant)
  }

  left(participant: Participant): void {
    for (const member of this.production.crew) member.left?.(participant)
    this.attendanceChanged(participant)
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    const { crew, desk, hostErrors, publisher } = this.production
    if (sender.role !== 'guest' && crew.some((member) => member.intercept(sender, message)))
      return true
    switch (sender.role) {
      case 'guest':
        desk.receive(sender, message)
        return true
      case 'client':
        return this.fromClient(sender, message)
      case 'host':
        if (hostErrors.note(message)) publisher.backstageChanged()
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
        if (request) this.production.follow(request)
        return false
      }
    }
  }

  private command(presenter: Participant, message: JsonObject): void {
    const { production } = this
    const parsed = ShowRequest.safeParse(message)
    // A bad request waits its turn too, since replies are matched to requests by their order.
    production.turns.alone(async () => {
      let error = 'The server could not do that. Its log says why'
      try {
        error = parsed.success
          ? (obey(production, parsed.data) ?? '')
          : describeProblem(parsed.error)
        if (!error) production.changed()
        await production.options.store.settled()
      } finally {
        presenter.send({ type: 'ShowResponse', error } satisfies ShowResponse)
      }
    })
  }

  private findGuests(message: JsonObject): object {
    const parsed = FindGuestsRequest.safeParse(message)
    if (!parsed.success) return { type: 'ErrorResponse', error: describeProblem(parsed.error) }
    const { name } = parsed.data
    const guests = this.production.guests.find(name).slice(0, MOST_FOUND)
    return { type: 'FindGuestsResponse', name, guests } satisfies FindGuestsResponse
  }

  private showEdited(name: string): void {
    const { production } = this
    production.turns.alone(async () => {
      if (name !== production.repertoire.settings.show) return
      takeUpEdit(production)
      production.changed()
      await production.options.store.settled()
    })
  }

  private attendanceChanged({ role }: Participant): void {
    if (role === 'guest') this.production.publisher.countsChanged()
    if (role === 'host') this.production.publisher.backstageChanged()
  }
}
