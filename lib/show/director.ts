import {
  DIRECTOR_USER,
  type DirectedRoom,
  type Naming,
  type Participant,
  type PluginFactory,
  type RoomDirector,
  type SessionName,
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
import { ActiveShow, type ShowSource } from './active-show'
import { AudienceState } from './audience-state'
import { GuestNames } from './audience/guest-names'
import { Commands } from './commands'
import { GuestRequests } from './guest-requests'
import { HostErrors, HostTwin } from './host'
import type { PictureStore } from './large-pictures'
import { LiveEffects } from './live-effects'
import { Playback } from './playback'
import { pluginContext, Plugins } from './plugins'
import { Publisher } from './publisher'
import { Rehearsal } from './rehearsal/rehearsal'
import { RequestQueue, ShowClock, type Timing } from './scheduling'
import type { ShowStore } from './show-store'
import type { CityInfo } from './views/audience'
import { hostView } from './views/operators'

const MOST_FOUND = 50
/** What a command costs besides its own work: a write to the disk, and states for everyone. */
const COMMAND_MS = 2
const READ_WHOLE: unknown[] = [
  'ShowRequest',
  'FindGuestsRequest',
  ...TwinRequest.out.options.map(({ shape }) => shape.type.value),
]
const TOO_LATE = 'That took too long to reach the server, so it was not done'

interface DirectorOptions extends Timing {
  shows: ShowSource
  store: ShowStore
  cityInfo: CityInfo
  plugins?: PluginFactory
  /** Without it, large pictures go into the store with everything else. */
  pictures?: PictureStore
  joinUrl: (code: string) => string
}

/** Runs one service's show: makes its parts, and hands each what the relay has for it. */
export class Director implements RoomDirector {
  private readonly clock: ShowClock
  private readonly active: ActiveShow
  private readonly audience: AudienceState
  private readonly queue: RequestQueue
  private readonly host: HostTwin
  private readonly hostErrors = new HostErrors(() => this.publisher.operatorStateChanged())
  private readonly publisher: Publisher
  private readonly effects: LiveEffects
  private readonly plugins: Plugins
  private readonly playback: Playback
  private readonly guestRequests: GuestRequests
  private readonly commands: Commands
  private readonly stopWatching: (() => void)[]
  private lastReply: Promise<void> = Promise.resolve()

  constructor(
    private readonly room: DirectedRoom,
    private readonly options: DirectorOptions,
  ) {
    const { shows, store, cityInfo, pictures, joinUrl, now } = options
    const timing = options
    const clock = (this.clock = new ShowClock(timing))
    const active = (this.active = new ActiveShow(room.service.id, store, shows))
    const audience = (this.audience = new AudienceState(room.guestList))
    const queue = (this.queue = new RequestQueue(options.onError))
    const host = (this.host = new HostTwin(room, () => publisher.pictureChanged()))
    const problems = (): string[] => this.problems
    const sources = { room, audience, active, host, cityInfo, clock, now, problems, joinUrl }
    const publisher = (this.publisher = new Publisher(room, sources, timing))
    const effects = (this.effects = new LiveEffects(host, () => audience.run, timing))
    const made = options.plugins?.(pluginContext(room, active, audience)) ?? []
    const plugins = (this.plugins = new Plugins(made, (reply) => this.hostErrors.note(reply)))
    const playback = (this.playback = new Playback({
      audience,
      active,
      host,
      effects,
      plugins,
      queue,
      store,
      pictures,
      clock,
      timing,
      ground: () => ({ ...cityInfo.survey, plan: host.twin.plan }),
      isRoomEmpty: () => audience.guests.count === 0 && !room.names?.size,
      hostView: (run) => hostView(sources, run),
      onCued: () => {
        this.hostErrors.clear()
        effects.sceneCued()
      },
      onChanged: () => this.showChanged(),
    }))
    this.guestRequests = new GuestRequests({
      room,
      audience,
      active,
      queue,
      effects,
      publisher,
      clock,
      timing,
    })
    const rehearse = (guests: number): void => this.rehearse(guests)
    this.commands = new Commands({ room, audience, active, playback, host, publisher, rehearse })
    this.stopWatching = [
      store.watch(() => publisher.operatorStateChanged()),
      cityInfo.watch(() => this.showChanged()),
      shows.watch((name) => queue.exclusive(() => this.showEdited(name))),
    ]
  }

  sessionStarted(session: SessionName): void {
    const { room, active, audience } = this
    audience.names =
      room.names &&
      new GuestNames(room.names, {
        policy: () => active.settings.names,
        language: () => active.language,
        // Else a quiz's leader could put any text on the leaderboard.
        isFrozen: (user) => room.locked || !!audience.real?.polls.scoreboard.hasPoints(user),
      })
    this.playback.begin(session)
    this.playback.changed()
  }

  sessionEnded(): void {
    this.audience.clear()
    this.hostErrors.clear()
    this.plugins.each((plugin) => plugin.audienceLeft?.())
    this.playback.changed()
  }

  nameGuest(user: string, sent: string | undefined): Naming {
    const { names, real } = this.audience
    const { firstRound } = this.room.names?.get(user) ?? { firstRound: real?.firstRoundLeft }
    return { ...names?.arrived(user, sent), firstRound }
  }

  joined(participant: Participant): void {
    const { real, rehearsal } = this.audience
    if (participant.role === 'host') this.host.replay()
    if (!rehearsal) real?.noteAttendance(this.room.guestList.count)
    this.publisher.greet(participant)
    this.plugins.each((plugin) => plugin.joined?.(participant))
    this.attendanceChanged(participant)
  }

  left(participant: Participant): void {
    this.audience.names?.left(participant.user)
    this.plugins.each((plugin) => plugin.left?.(participant))
    this.attendanceChanged(participant)
  }

  readsWhole(type: unknown): boolean {
    return READ_WHOLE.includes(type)
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    if (sender.role === 'guest') {
      this.guestRequests.receive(sender, message)
      return true
    }
    if (this.plugins.intercept(sender, message)) return true
    if (sender.role === 'client') return this.fromClient(sender, message)
    this.hostErrors.note(message)
    return message.user === DIRECTOR_USER
  }

  dispose(): void {
    for (const stop of this.stopWatching) stop()
    this.queue.stop()
    for (const part of [this.playback, this.effects, this.guestRequests, this.publisher])
      part.dispose()
    this.plugins.each((plugin) => plugin.dispose?.())
    this.audience.clear()
  }

  private get problems(): string[] {
    const { failure } = this.options.store
    const storage = failure ? [`Answers cannot be stored, so they are not counted: ${failure}`] : []
    return [...storage, ...this.active.problems, ...this.hostErrors.list]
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
        if (request) this.playback.followRequest(request)
        return false
      }
    }
  }

  private command(presenter: Participant, message: JsonObject): void {
    const parsed = ShowRequest.safeParse(message)
    const isOverdue = this.isOverdue(message)
    presenter.charge?.(COMMAND_MS)
    // A bad request waits its turn too, since replies are matched to requests by their order.
    this.queue.exclusive(() => {
      const startedAt = this.options.now()
      let error = 'The server could not do that. Its log says why'
      try {
        if (!parsed.success) error = describeProblem(parsed.error)
        else error = isOverdue ? TOO_LATE : (this.commands.obey(parsed.data) ?? '')
        if (!error) this.playback.changed()
      } finally {
        presenter.charge?.(this.options.now() - startedAt)
        this.replyOnceStored(presenter, error)
      }
    })
  }

  /** Answers need not wait for this, since they are stored with the command or after it. */
  private replyOnceStored(presenter: Participant, error: string): void {
    const { store, onError } = this.options
    this.lastReply = Promise.all([this.lastReply, store.settled()])
      .then(() => presenter.send({ type: 'ShowResponse', error } satisfies ShowResponse))
      .catch(onError)
  }

  private isOverdue(message: JsonObject): boolean {
    const { notAfter = Infinity } = Deadline.safeParse(message).data ?? {}
    if (this.options.now() <= notAfter) return false
    // The sender may have the server's clock wrong, and the next state puts that right.
    this.publisher.operatorStateChanged()
    return true
  }

  private findGuests(message: JsonObject): object {
    const parsed = FindGuestsRequest.safeParse(message)
    if (!parsed.success) return { type: 'ErrorResponse', error: describeProblem(parsed.error) }
    const { name } = parsed.data
    const { guests: everyone, names } = this.audience
    const found = everyone.find(name).slice(0, MOST_FOUND)
    const guests = found.map((guest) => names?.withTyped(guest) ?? guest)
    return { type: 'FindGuestsResponse', name, guests } satisfies FindGuestsResponse
  }

  private rehearse(guests: number): void {
    const { audience, active } = this
    if (!audience.real) return
    audience.rehearsal ??= new Rehearsal({
      real: audience.real,
      guests: this.room.guestList,
      picture: this.host.twin,
      active,
      startedAt: this.clock.time,
      timing: this.options,
      onArrivals: () => this.publisher.countsChanged(),
      onRequest: (user, request) => this.guestRequests.take({ user, send() {} }, request),
    })
    audience.rehearsal.crowd.resize(guests)
  }

  private showEdited(name: string): void {
    const { active, playback } = this
    if (name !== active.settings.show) return
    const earlier = active.show
    active.reload()
    playback.followEdit(earlier)
    playback.changed()
  }

  private showChanged(): void {
    this.publisher.showChanged()
    this.plugins.each((plugin) => plugin.showChanged?.())
  }

  private attendanceChanged({ role }: Participant): void {
    if (role === 'guest') this.publisher.countsChanged()
    if (role === 'host') this.publisher.operatorStateChanged()
  }
}
