import { optionsOf, type Question } from '@/lib/protocol/question'
import type { Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import { roundOfScene } from './rounds'
import { entered } from './scenes'
import { resultCues, sceneOf, type Setting, type Step } from './step'

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

/** Takes up a show that was edited while on stage. No round or answer is lost. */
export function revised(before: Progress, earlier: Show, setting: Setting): Step {
  const { show, judge } = setting
  const progress = { ...before, rounds: before.rounds.map((round) => reworded(round, show)) }
  const scene = sceneOf(show, progress.scene)
  if (!scene) {
    const survivor = progress.path.findLast((id) => sceneOf(show, id))
    const path = progress.path.slice(0, Math.max(0, progress.path.lastIndexOf(survivor ?? '')))
    return entered({ ...progress, path }, sceneOf(show, survivor) ?? show.scenes[0], setting)
  }
  if (isSame(scene.cues, sceneOf(earlier, scene.id)?.cues)) return { progress, cues: [] }
  return { progress, cues: [...scene.cues, ...resultCues(roundOfScene(progress, scene), judge)] }
}

/** A round gets its question's new texts and cues, unless its answers would no longer fit. */
function reworded(round: Round, show: Show): Round {
  const question = sceneOf(show, round.scene ?? undefined)?.question
  if (!question || isSame(question, round.question)) return round
  return isSame(rulesOf(question), rulesOf(round.question)) ? { ...round, question } : round
}

function rulesOf(question: Question): unknown[] {
  const fields: Record<string, unknown> = question
  const rules = ['id', 'kind', 'min', 'max', 'step', 'correct'].map((name) => fields[name])
  return [...rules, optionsOf(question).map(({ id }) => id)]
}
