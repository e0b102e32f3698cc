import type { SessionName } from '@/lib/protocol/directed-room'
import type { Show } from '@/lib/protocol/show-file'
import type { HostShowState } from '@/lib/protocol/show-state'
import { isForDome, type Cue, type TwinRequest } from '@/lib/protocol/twin'
import type { EntryOutcome } from '@/lib/twin/layer-stack'
import { bearsOnMedia } from '@/lib/twin/media'
import { applyRequests, INITIAL_TWIN, replayRequests } from '@/lib/twin/state'
import type { ActiveShow } from './active-show'
import type { AudienceState } from './audience-state'
import type { HostTwin } from './host'
import { mapPictures, type PictureStore } from './large-pictures'
import type { LiveEffects } from './live-effects'
import type { Planning } from './plan/planning'
import type { Plugins } from './plugins'
import { Alarm, Throttle, type RequestQueue, type ShowClock, type Timing } from './scheduling'
import { ShowRun } from './show-run'
import type { ShowStore } from './show-store'
import type { Soundtrack } from './soundtrack'
import { currentScene, resultCues, withAnswerSeen, withNoCues } from './story/progress'
import { beginning, revised, startOver } from './story/scenes'
import {
  nextScheduledStep,
  postponed,
  resumed,
  type ScheduledStep,
  type Transition,
} from './story/schedule'

/** A touch table changes the picture on every drag event, which is too often to store. */
const PICTURE_SAVE_GAP_MS = 1000
/** What was built by hand is harder to do again than a layer or a view. A large plan costs more to store. */
const PLAN_SAVE_GAP_MS = { least: 100, aChange: 1 }

interface PlaybackParts {
  audience: AudienceState
  active: ActiveShow
  host: HostTwin
  effects: LiveEffects
  plugins: Plugins
  queue: RequestQueue
  store: ShowStore
  pictures: PictureStore | undefined
  clock: ShowClock
  timing: Timing
  planning: Planning
  soundtrack: Pick<Soundtrack, 'narrationEnd'>
  /** No guest has come yet. */
  isRoomEmpty: () => boolean
  hostView: (run: ShowRun) => HostShowState
  /** A scene's cues or a whole other picture have gone to the host. */
  onCued: () => void
  onChanged: () => void
}

/** Plays the story: takes its steps, cues the host, stores the outcome and keeps its timers. */
export class Playback {
  private readonly pictureSaver: Throttle
  private readonly alarm: Alarm

  constructor(private readonly parts: PlaybackParts) {
    const { queue, timing } = parts
    this.pictureSaver = new Throttle(() => this.save(), timing)
    this.alarm = new Alarm(() => queue.exclusive(() => this.takeScheduledStep()), timing)
  }

  /** Starts a run, or takes up the stored one. Follow it with `changed`. */
  begin(session: SessionName): void {
    const { audience, active, host, store, pictures, clock, planning } = this.parts
    const journal = store.journalOf(session.id)
    const stored = journal.load()
    const whole = <Value>(value: Value): Value =>
      mapPictures(value, (text) => pictures?.get(text) ?? text)
    clock.set()
    const progress = stored
      ? resumed(whole(stored.progress), clock.time)
      : beginning(active.settings.show, active.show, clock.time)
    audience.real = new ShowRun(
      session,
      journal,
      { clock, pictures },
      () => planning.ground,
      progress,
      stored,
    )
    const cues = stored ? whole(stored.picture) : active.show.scenes[0].cues
    host.load(applyRequests(INITIAL_TWIN, cues.filter(isForDome)))
    planning.cues.takeUp(audience.real, active.show)
    planning.lookInstead(stored ? undefined : active.show.scenes[0].look)
    this.prepareRoomCues(audience.real, cues)()
    this.followChosenShow()
  }

  /** Takes a step in the story. Returns an error, or nothing. Follow it with `changed`. */
  play(transition: Transition): string | void {
    const {
      audience: { run },
      active: { show },
      planning,
      clock,
      isRoomEmpty,
    } = this.parts
    if (!run) return
    const context = {
      show,
      results: run.polls,
      now: clock.time,
      isRoomEmpty: isRoomEmpty(),
      isPassedOver: planning.isPassedOver,
    }
    const step = transition(withAnswerSeen(run.progress, context), context)
    if ('error' in step) return step.error
    const cueRoom = this.prepareRoomCues(run, step.cues)
    run.take(step, show.title)
    if (step.cues.length > 0) this.parts.onCued()
    planning.cues.cue(step.cues.filter(isForDome), step)
    if ('look' in step) planning.lookInstead(step.look)
    cueRoom()
  }

  /** Starts the show that the settings name, unless it is the one playing. */
  followChosenShow(): void {
    const name = this.parts.active.settings.show
    this.play((progress, context) =>
      progress.show === name ? withNoCues(progress) : startOver(progress, name, context),
    )
  }

  /** Takes up the active show, if it is another version than `earlier`. */
  followEdit(earlier: Show): void {
    if (this.parts.active.show === earlier) return
    this.play((progress, context) => revised(progress, earlier, context))
  }

  /** Keeps up with a client's request on its way to the host. */
  followRequest(request: TwinRequest): EntryOutcome[] {
    const { host, effects } = this.parts
    const { isChange, outcomes } = host.follow(request)
    if (isChange) {
      effects.pictureDisturbed()
      const { least, aChange } = PLAN_SAVE_GAP_MS
      const planGapMs = Math.max(least, aChange * host.twin.plan.length)
      this.pictureSaver.request(request.type === 'PlanRequest' ? planGapMs : PICTURE_SAVE_GAP_MS)
      // An exhibit waits for a film.
      if (bearsOnMedia(request)) this.setAlarm()
    }
    return outcomes
  }

  /** Returns the show, its picture and its timers to where the rehearsal found them. */
  endRehearsal(): void {
    const { audience, active, host, planning, plugins } = this.parts
    const { rehearsal, real } = audience
    if (!rehearsal || !real) return
    rehearsal.dispose()
    audience.rehearsal = undefined
    real.noteAttendance(audience.guests.count)
    this.parts.onCued()
    host.load(rehearsal.pictureBefore)
    planning.cues.takeUp(real, rehearsal.showBefore)
    planning.lookInstead(undefined)
    host.replay()
    // An Igloo room has no picture to load, so it gets the scene's cues again.
    const { cues } = currentScene(active.show, real.progress)
    this.prepareRoomCues(real, [...cues, ...resultCues(real.round, real.polls)])()
    plugins.each((plugin) => plugin.audienceLeft?.())

    this.play((progress, { now }) => withNoCues(postponed(progress, now - rehearsal.startedAt)))
    this.followChosenShow()
    this.followEdit(rehearsal.showBefore)
  }

  /** Brings the city, the store, the alarm and everyone's state in line with the show. */
  changed(): void {
    this.parts.effects.refresh()
    this.save()
    this.parts.planning.storyChanged()
    this.setAlarm()
    this.parts.onChanged()
  }

  setAlarm(): void {
    const step = this.scheduledStep
    if (step) this.alarm.set(step.at - this.parts.clock.time)
    else this.alarm.cancel()
  }

  dispose(): void {
    this.pictureSaver.flush()
    this.alarm.cancel()
  }

  private prepareRoomCues(run: ShowRun, cues: readonly Cue[]): () => void {
    return this.parts.plugins.prepareRoomCues(cues, () => this.parts.hostView(run))
  }

  private save(): void {
    const { audience, active, host, store, pictures } = this.parts
    // A rehearsal's picture is not the audience's.
    const twin = audience.rehearsal?.pictureBefore ?? host.twin
    audience.real?.save(active.show.title, replayRequests(twin))
    pictures?.sweep(store.settled().then(() => !store.failure))
  }

  private get scheduledStep(): ScheduledStep | undefined {
    const { audience, active, host, soundtrack, clock } = this.parts
    const { run } = audience
    if (!run) return undefined
    const { filmLeftMs } = host
    return nextScheduledStep(active.show, run.progress, active.settings.exhibit, {
      film: filmLeftMs === undefined ? undefined : clock.time + filmLeftMs,
      isFilmHeld: host.twin.media?.end === 'hold',
      narration: soundtrack.narrationEnd(run.progress),
    })
  }

  private takeScheduledStep(): void {
    // A presenter may have acted while this waited for its turn.
    const step = this.scheduledStep
    if (!step || step.at > this.parts.clock.time) return this.setAlarm()
    const error = this.play(step.transition)
    if (error) throw new Error(`The show could not go on by itself: ${error}`)
    this.changed()
  }
}
