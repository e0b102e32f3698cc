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

it('takes ten minutes and asks every kind of question, by either branch', () => {
  const paths = pathsFrom(scenes[0])
  expect(paths).toHaveLength(2)
  expect(new Set(paths.flat()).size).toBe(scenes.length)
  for (const path of paths) {
    expect(path.reduce((sum, { duration }) => sum + duration, 0)).toBe(600)
    expect(new Set(path.flatMap(({ question }) => question?.kind ?? [])).size).toBe(6)
  }
})

it('uses every type of layer that needs no outside source, and no distance in metres', () => {
  const types = new Set(pictures.flatMap(({ layers }) => layers.map(({ type }) => type)))
  expect([...types].sort()).toEqual(['base64', 'color', 'flow', 'image', 'movie'])
  expect(pictures.filter(({ camera }) => camera.distance !== undefined)).toEqual([])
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
    expect(types.sort()).toEqual(['CameraRequest', 'LayerRequest', 'LightRequest'])
  }
})
