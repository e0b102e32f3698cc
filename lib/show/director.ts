import {
  DIRECTOR_USER,
  type DirectedRoom,
  type Naming,
  type Participant,
  type RoomDirector,
  type SessionName,
} from '@/lib/protocol/directed-room'
import type { JsonObject } from '@/lib/protocol/json'
import type { Scenario } from '@/lib/protocol/plan'
import { scenarioOf } from '@/lib/twin/state'
import { ActiveShow } from './active-show'
import { AudienceState } from './audience-state'
import { GuestNames } from './audience/guest-names'
import { ClientRequests, isReadWhole } from './client-requests'
import { Commands } from './commands'
import type { DirectorOptions } from './director-options'
import { GuestRequests } from './guest-requests'
import { HostTwin } from './host'
import { HostErrors } from './host-errors'
import { LiveEffects } from './live-effects'
import { Monitor } from './monitor/monitor'
import { Planning } from './plan/planning'
import { Playback } from './playback'
import { pluginContext, Plugins } from './plugins'
import { Publisher } from './publisher'
import { Rehearsal } from './rehearsal/rehearsal'
import { RequestQueue, ShowClock } from './scheduling'
import { Soundtrack } from './soundtrack'
import { hostView } from './views/operators'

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
  private readonly clientRequests: ClientRequests
  private readonly planning: Planning
  private readonly soundtrack: Soundtrack
  private readonly monitor: Monitor
  private readonly stopWatching: (() => void)[]

  constructor(
    private readonly room: DirectedRoom,
    private readonly options: DirectorOptions,
  ) {
    const { shows, store, cityInfo, impacts, media, pictures, joinUrl, now } = options
    const timing = options
    this.monitor = new Monitor(room, timing)
    const clock = (this.clock = new ShowClock(timing))
    const active = (this.active = new ActiveShow(room.service.id, store, shows))
    const audience = (this.audience = new AudienceState(room.guestList))
    const queue = (this.queue = new RequestQueue(options.onError))
    const host: HostTwin = (this.host = new HostTwin({
      room,
      impacts,
      site: () => planning.ground.site,
      timing,
      onPlanEdited: () => planning.planEdited(),
      onChange() {
        publisher.pictureChanged()
        planning.pictureChanged()
      },
    }))
    const planning: Planning = (this.planning = new Planning({
      room,
      audience,
      active,
      host,
      errors: this.hostErrors,
      impacts,
      cityInfo,
      timing,
      onFigures: () => publisher.countsChanged(),
      onGuestChanged: (user) => publisher.guestChanged(user),
    }))
    const onStatus = (): void => publisher.operatorStateChanged()
    const soundtrack = (this.soundtrack = new Soundtrack({ active, clock, media, onStatus }))
    const problems = (): string[] => this.problems
    const sources = {
      room,
      audience,
      active,
      host,
      cityInfo,
      planning,
      soundtrack,
      media,
      clock,
      now,
      problems,
      joinUrl,
    }
    const publisher = (this.publisher = new Publisher(room, sources, timing))
    const effects = (this.effects = new LiveEffects(
      host,
      planning.cues,
      () => audience.run,
      timing,
    ))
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
      planning,
      soundtrack,
      isRoomEmpty: () => audience.guests.count === 0 && !room.names?.size,
      hostView: (run) => hostView(sources, run),
      onCued: () => {
        this.hostErrors.clear()
        this.monitor.pictureReplaced()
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
    const stage = { audience, playback, host, publisher, planning }
    const commands = new Commands({ ...stage, room, active, rehearse })
    this.clientRequests = new ClientRequests({ ...stage, commands, queue, store, timing })
    this.stopWatching = [
      store.watch(() => publisher.operatorStateChanged()),
      cityInfo.watch(() => this.showChanged()),
      shows.watch((name) => queue.exclusive(() => this.showEdited(name))),
      impacts?.watch(() => this.cityChanged()) ?? (() => {}),
      media?.watch(() => queue.exclusive(() => this.mediaChanged())) ?? (() => {}),
    ]
    this.waitForSite()
  }

  get scenario(): Scenario {
    return scenarioOf(this.host.twin)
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
    this.monitor.pictureReplaced()
    this.plugins.each((plugin) => plugin.audienceLeft?.())
    this.playback.changed()
  }

  nameGuest(user: string, sent: string | undefined): Naming {
    const { names, real } = this.audience
    const { firstRound } = this.room.names?.get(user) ?? { firstRound: real?.firstRoundLeft }
    return { firstRound, ...names?.arrived(user, sent) }
  }

  joined(participant: Participant): void {
    const { real, rehearsal } = this.audience
    if (participant.role === 'host') this.host.replayTo(participant)
    if (!rehearsal) real?.noteAttendance(this.room.guestList.count)
    this.planning.pictureChanged()
    this.publisher.greet(participant)
    this.plugins.each((plugin) => plugin.joined?.(participant))
    if (participant.isDisplay) this.monitor.displayJoined(participant)
    else this.attendanceChanged(participant)
  }

  left(participant: Participant): void {
    if (participant.role !== 'guest') this.monitor.left(participant)
    if (participant.isDisplay) return
    this.audience.names?.left(participant.user)
    this.plugins.each((plugin) => plugin.left?.(participant))
    this.attendanceChanged(participant)
  }

  readsWhole(type: unknown): boolean {
    return isReadWhole(type)
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    if (sender.role === 'guest') {
      this.guestRequests.receive(sender, message)
      return true
    }
    if (this.monitor.intercept(sender, message) || this.plugins.intercept(sender, message))
      return true
    if (sender.role === 'client') return this.clientRequests.receive(sender, message)
    this.hostErrors.note(message)
    this.soundtrack.note(message)
    if (this.host.noteReply(message)) this.playback.setAlarm()
    return message.user === DIRECTOR_USER
  }

  dispose(): void {
    for (const stop of this.stopWatching) stop()
    this.queue.stop()
    const { playback, effects, guestRequests, planning, host, publisher } = this
    for (const part of [playback, effects, guestRequests, planning, host, publisher]) part.dispose()
    this.monitor.dispose()
    this.plugins.each((plugin) => plugin.dispose?.())
    this.audience.clear()
  }

  private get problems(): string[] {
    const { failure } = this.options.store
    const storage = failure ? [`Answers cannot be stored, so they are not counted: ${failure}`] : []
    const { active, planning, soundtrack, hostErrors } = this
    // The show's own problem says more of a bad file, and where it is used.
    const ofDome = [...soundtrack.problems, ...hostErrors.list].filter(
      (notice) => !active.badMedia.some((name) => notice.includes(`"${name}"`)),
    )
    return [...storage, ...active.problems, ...planning.problems, ...ofDome]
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

  private mediaChanged(): void {
    this.host.mediaChanged()
    this.playback.changed()
  }

  private cityChanged(): void {
    this.waitForSite()
    this.planning.cityChanged()
    this.host.cityChanged()
    this.publisher.pictureChanged()
  }

  /** Else a piece that comes just after a restart could be put in the river. */
  private waitForSite(): void {
    const { impacts } = this.options
    if (impacts && !impacts.site) this.queue.exclusive(async () => void (await impacts.siteReady()))
  }

  private showChanged(): void {
    this.publisher.showChanged()
    this.plugins.each((plugin) => plugin.showChanged?.())
  }

  private attendanceChanged({ role }: Participant): void {
    if (role === 'guest') this.publisher.countsChanged()
    if (role === 'host') this.soundtrack.hostChanged()
  }
}
