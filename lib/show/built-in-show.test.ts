import { expect, it } from 'vitest'
import { optionsOf } from '@/lib/protocol/question'
import { applyRequest, INITIAL_TWIN } from '@/lib/twin/state'
import { BUILT_IN_SHOW } from './built-in-show'

const { scenes } = BUILT_IN_SHOW
const questions = scenes.flatMap((scene) => scene.question ?? [])
const pictures = [...scenes, ...questions.flatMap(optionsOf)]
  .flatMap(({ cues }) => cues)
  .map((cue) => applyRequest(INITIAL_TWIN, cue).state)

function pathsFrom(scene) {
  if (!scene) return [[]]
  const branches = scene.question ? optionsOf(scene.question).flatMap(({ next }) => next ?? []) : []
  const onward =
    branches.length > 0 ? branches : [scene.next ?? scenes[scenes.indexOf(scene) + 1]?.id]
  return onward
    .flatMap((next) => pathsFrom(scenes.find(({ id }) => id === next)))
    .map((rest) => [scene, ...rest])
}

it('takes ten minutes and has the room build four times, by either branch', () => {
  const paths = pathsFrom(scenes[0])
  expect(paths).toHaveLength(2)
  expect(new Set(paths.flat()).size).toBe(scenes.length)
  for (const path of paths) {
    expect(path.reduce((sum, { duration }) => sum + duration, 0)).toBe(600)
    expect(path.filter(({ question }) => question?.kind === 'build')).toHaveLength(4)
  }
})

it('keeps the scene ids that desks and stored audiences know', () => {
  const released = `welcome dawn first-look rush-hour crossroads cloudburst rain-park walk new-stop
    heat moving-in sun wish goodnight`
  expect(scenes.map(({ id }) => id)).toEqual(expect.arrayContaining(released.split(/\s+/)))
})

it('suits any city: no distance in metres, no place of its own, and no water without terrain', () => {
  expect(pictures.filter(({ camera, plan }) => camera.distance || plan.length > 0)).toEqual([])
  for (const { cues, needs = [], question } of scenes) {
    const floods = cues.some(({ levelM, rainMm }) => levelM || rainMm)
    if (floods || question?.impacts?.includes('flood')) expect(needs).toContain('flood')
  }
})

it('is written in both languages', () => {
  const texts = scenes.flatMap(({ title, text, notes, question }) => [
    title,
    text,
    notes,
    question?.prompt ?? title,
  ])
  for (const text of texts) expect(Object.keys(text)).toEqual(['en', 'sv'])
})

it('sets the whole picture in each scene, so that any order of scenes works', () => {
  for (const scene of scenes) {
    const types = scene.cues.map(({ type }) => type)
    for (const part of ['Camera', 'Layer', 'Light', 'Flood', 'Compare']) {
      expect(types).toContain(`${part}Request`)
    }
  }
})
