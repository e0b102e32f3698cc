import type { ShowRequest } from '@/lib/protocol/show-request'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import { moderate } from './audience/moderation'
import type { Production } from './production'
import { Rehearsal } from './rehearsal/rehearsal'
import { roomCuer } from './room-cues'
import { advance } from './story/advance'
import { isStale } from './story/aim'
import { revised } from './story/revision'
import { currentRound } from './story/rounds'
import { startOver } from './story/scenes'
import { postponed } from './story/schedule'
import { currentScene, quietly, resultCues } from './story/step'

/** Does what a presenter asks. Returns an error, or nothing. */
export function obey(production: Production, request: ShowRequest): string | void {
  const { performance, repertoire } = production
  // Another presenter was quicker, or the request was held up. Neither is the sender's mistake.
  if (performance && isStale(request, performance, repertoire.show)) return
  if (request.action === 'configure') return configure(production, request.settings)
  if (!performance) return 'The show starts when the dome connects. Open the dome link first'

  switch (request.action) {
    case 'end':
      return production.stage.endSession()
    case 'blackout':
      return performance.update({ blackout: request.on })
    case 'arrange':
      return arrange(production, request.layers)
    case 'rehearse':
      return request.guests > 0 ? rehearse(production, request.guests) : endRehearsal(production)
    case 'lock':
    case 'rename':
    case 'remove':
    case 'readmit':
    case 'moderatePost':
    case 'moderateWord':
    case 'moderateName':
    case 'feature':
    case 'steer':
    case 'steerRandom':
      return moderate(production, performance, request)
    default:
      return production.play((progress, setting) => advance(progress, request, setting))
  }
}

/** For when the file of the show on stage has changed. */
export function takeUpEdit(production: Production): void {
  const { repertoire } = production
  const earlier = repertoire.show
  repertoire.reload()
  if (repertoire.show === earlier) return
  production.play((progress, setting) => revised(progress, earlier, setting))
}

function configure(production: Production, changes: Partial<ShowSettings>): string | void {
  const { repertoire } = production
  const before = repertoire.settings
  const error = repertoire.configure(changes)
  if (error) return error
  if (repertoire.settings.names !== before.names) production.names?.review()
  followChosenShow(production)
  // An exhibit gives the scene that it finds its full time.
  if (repertoire.settings.exhibit && !before.exhibit) {
    production.play((progress, { now }) => quietly({ ...progress, enteredAt: now, changedAt: now }))
  }
}

/** Starts the show that the settings name, unless it is the one on stage. */
export function followChosenShow(production: Production): void {
  const name = production.repertoire.settings.show
  production.play((progress, setting) =>
    progress.show === name ? quietly(progress) : startOver(progress, name, setting),
  )
}

/** A layer that has gone since the presenter saw it is passed over. */
function arrange({ projector }: Production, ids: string[]): void {
  const stack = new Map(projector.twin.layers.map((layer) => [layer.id, layer]))
  const layers = [...new Set(ids)].flatMap((id) => stack.get(id) ?? [])
  projector.cue([{ type: 'LayerRequest', flush: true, layers }])
}

function rehearse(production: Production, guests: number): void {
  if (production.real) production.rehearsal ??= new Rehearsal(production, production.real)
  production.rehearsal?.crowd.resize(guests)
}

/** An Igloo room has no picture to load, so it gets the scene's cues again. */
function restoreRoom(production: Production): void {
  const { real, repertoire } = production
  if (!real) return
  const { cues } = currentScene(repertoire.show, real.progress)
  roomCuer(production, real, [...cues, ...resultCues(currentRound(real.progress), real.polls)])()
}

function endRehearsal(production: Production): void {
  const { rehearsal, projector } = production
  if (!rehearsal) return
  rehearsal.dispose()
  production.rehearsal = undefined
  production.real?.noteAttendance(production.guests.count)
  production.hostErrors.clear()
  production.effects.sceneCued()
  projector.load(rehearsal.pictureBefore)
  projector.replay()
  restoreRoom(production)
  for (const member of production.plugins) member.audienceLeft?.()

  production.play((progress, { now }) => quietly(postponed(progress, now - rehearsal.startedAt)))
  followChosenShow(production)
  if (production.repertoire.show === rehearsal.showBefore) return
  production.play((progress, setting) => revised(progress, rehearsal.showBefore, setting))
}
