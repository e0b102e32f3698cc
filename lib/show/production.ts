import type { ShowPlugin, PluginFactory } from '@/lib/protocol/show-plugin'
import { isForDome } from '@/lib/protocol/cue'
import type { GuestList, SessionName, DirectedRoom } from '@/lib/protocol/directed-room'
import type { TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, replayRequests } from '@/lib/twin/state'
import { GuestDesk } from './audience/guest-desk'
import { GuestNames } from './audience/guest-names'
import { Reactions } from './audience/reactions'
import { contextOf } from './backstage'
import { LiveEffects } from './effects/live-effects'
import { HostErrors } from './host-errors'
import { mapPictures, type PictureStore } from './large-pictures'
import { Performance } from './performance'
import { Projector } from './projector'
import { Publisher } from './publisher'
import type { Rehearsal } from './rehearsal/rehearsal'
import { Repertoire } from './repertoire'
import { roomCuer } from './room-cues'
import type { CityInfo } from './city-info'
import type { ShowSource } from './show-source'
import type { ShowStore } from './show-store'
import { beginning } from './story/scenes'
import { nextAppointment, resumed, type Appointment, type Move } from './story/schedule'
import { withAnswerSeen } from './story/step'
import { Throttle } from './throttle'
import { Alarm, ShowClock, type Timing } from './timing'
import { Turns } from './turns'
import type { Situation } from './views/situation'

/** A touch table changes the picture on every drag event, which is too often to store. */
const PICTURE_SAVE_GAP_MS = 1000

export interface ProductionOptions extends Timing {
  shows: ShowSource
  store: ShowStore
  cityInfo: CityInfo
  plugins?: PluginFactory
  /** Without it, large pictures go into the store with everything else. */
  pictures?: PictureStore
  joinUrl: (code: string) => string
}

/** The parts of one service's show, and what keeps them in step when something changes. */
export class Production implements Situation {
  /** The audience's own performance, which waits during a rehearsal. */
  real: Performance | undefined
  rehearsal: Rehearsal | undefined
  names: GuestNames | undefined
  readonly timing: Timing
  readonly clock: ShowClock
  readonly repertoire: Repertoire
  readonly turns: Turns
  readonly publisher: Publisher
  readonly projector: Projector
  readonly effects: LiveEffects
  readonly reactions: Reactions
  readonly plugins: readonly ShowPlugin[]
  readonly desk = new GuestDesk(this)
  readonly hostErrors = new HostErrors()
  private readonly pictureSaver: Throttle
  private readonly alarm: Alarm

  constructor(
    readonly stage: DirectedRoom,
    readonly options: ProductionOptions,
  ) {
    this.timing = options
    this.clock = new ShowClock(options)
    this.repertoire = new Repertoire(stage.service.id, options.store, options.shows)
    this.turns = new Turns(options.onError)
    this.publisher = new Publisher(this)
    this.projector = new Projector(stage, () => this.publisher.pictureChanged())
    this.effects = new LiveEffects(this.projector, () => this.performance, options)
    this.reactions = new Reactions((batch) => {
      stage.host?.send(batch)
      stage.sendToClients(batch)
    }, options)
    this.pictureSaver = new Throttle(() => this.save(), options)
    this.alarm = new Alarm(() => this.turns.alone(() => this.keepAppointment()), options)
    this.plugins = options.plugins?.(contextOf(this)) ?? []
  }

  get performance(): Performance | undefined {
    return this.rehearsal?.performance ?? this.real
  }

  get performances(): Performance[] {
    return [this.real, this.rehearsal?.performance].filter((each) => each !== undefined)
  }

  get guests(): GuestList {
    return this.rehearsal?.crowd ?? this.stage.guestList
  }

  get problems(): string[] {
    const { failure } = this.options.store
    const storage = failure ? [`Answers cannot be stored, so they are not counted: ${failure}`] : []
    return [...storage, ...this.repertoire.problems, ...this.hostErrors.list]
  }

  /** Starts a performance, or takes up the stored one. Follow it with `changed`. */
  begin(session: SessionName): void {
    const { show, settings } = this.repertoire
    const journal = this.options.store.journalOf(session.id)
    const {
      clock,
      options: { pictures },
    } = this
    const stored = journal.load()
    const whole = <Value>(value: Value): Value =>
      mapPictures(value, (text) => pictures?.get(text) ?? text)
    clock.set()
    const now = clock.time
    const progress = stored
      ? resumed(whole(stored.progress), now)
      : beginning(settings.show, show, now)
    this.real = new Performance(session, journal, { clock, pictures }, progress, stored)
    this.names = this.openNames()
    const cues = stored ? whole(stored.picture) : show.scenes[0].cues
    this.projector.load(applyRequests(INITIAL_TWIN, cues.filter(isForDome)))
    roomCuer(this, this.real, cues)()
  }

  finish(): void {
    this.rehearsal?.dispose()
    this.rehearsal = undefined
    this.real = undefined
    this.names = undefined
    this.hostErrors.clear()
    for (const member of this.plugins) member.audienceLeft?.()
    this.changed()
  }

  /** Takes a step in the story. Returns an error, or nothing. Follow it with `changed`. */
  play(move: Move): string | void {
    const { performance } = this
    if (!performance) return
    const { show } = this.repertoire
    const setting = {
      show,
      judge: performance.polls,
      now: this.clock.time,
      isRoomEmpty: this.guests.count === 0 && !this.stage.names?.size,
    }
    const step = move(withAnswerSeen(performance.progress, setting), setting)
    if ('error' in step) return step.error
    const cueRoom = roomCuer(this, performance, step.cues)
    performance.take(step, show.title)
    if (step.cues.length === 0) return
    this.hostErrors.clear()
    this.effects.sceneCued()
    this.projector.cue(step.cues.filter(isForDome))
    cueRoom()
  }

  /** Keeps up with a client's request on its way to the host. */
  follow(request: TwinRequest): void {
    if (!this.performance || !this.projector.follow([request])) return
    this.effects.pictureDisturbed()
    this.pictureSaver.request(PICTURE_SAVE_GAP_MS)
  }

  /** Brings the city, the store, the alarm and everyone's state in line with the show. */
  changed(): void {
    this.effects.refresh()
    this.save()
    this.setAlarm()
    this.tellOfShow()
  }

  tellOfShow(): void {
    this.publisher.showChanged()
    for (const member of this.plugins) member.showChanged?.()
  }

  dispose(): void {
    this.turns.stop()
    this.pictureSaver.flush()
    for (const part of [this.rehearsal, this.effects, this.reactions, this.publisher]) {
      part?.dispose()
    }
    for (const member of this.plugins) member.dispose?.()
    this.alarm.cancel()
    this.rehearsal = undefined
    this.real = undefined
  }

  private openNames(): GuestNames | undefined {
    const { stage, repertoire } = this
    if (!stage.names) return undefined
    return new GuestNames(stage.names, {
      policy: () => repertoire.settings.names,
      language: () => repertoire.settings.language ?? repertoire.show.languages[0] ?? 'en',
      // Else a quiz's leader could put any text on the leaderboard.
      isFrozen: (user) => stage.locked || (this.real?.polls.scoreboard.hasPoints(user) ?? false),
    })
  }

  /** A rehearsal's picture is not the audience's. */
  private save(): void {
    const twin = this.rehearsal?.pictureBefore ?? this.projector.twin
    this.real?.save(this.repertoire.show.title, replayRequests(twin))
    const { store, pictures } = this.options
    pictures?.sweep(store.settled().then(() => !store.failure))
  }

  private get appointment(): Appointment | undefined {
    const { show, settings } = this.repertoire
    return this.performance && nextAppointment(show, this.performance.progress, settings.exhibit)
  }

  private setAlarm(): void {
    const { appointment } = this
    if (appointment) this.alarm.set(appointment.at - this.clock.time)
    else this.alarm.cancel()
  }

  private keepAppointment(): void {
    // A presenter may have acted while this waited for its turn.
    const { appointment } = this
    if (!appointment || appointment.at > this.clock.time) return this.setAlarm()
    const error = this.play(appointment.move)
    if (error) throw new Error(`The show could not go on by itself: ${error}`)
    this.changed()
  }
}
