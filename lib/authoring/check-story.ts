// The schema has some of these rules too, but applies them only to a show with no other mistake.
import { isJsonObject } from '@/lib/protocol/json'
import { didYouMean, fatal, flaw, quoted, type Mistake } from './mistake'
import type { StoryScene } from './story'
import type { Located } from './values'

const HOURS_IN_A_DAY = 24

export function storyMistakes(show: Located, scenes: StoryScene[]): Mistake[] {
  const sceneIds = scenes.map(({ value }) => value.id)
  const questions = scenes.flatMap(({ question }) => question ?? [])
  return [
    ...blank(show, 'title'),
    ...repeatedIds(scenes, 'scene'),
    ...repeatedIds(questions, 'question'),
    ...scenes.flatMap((scene) => [
      ...blank(scene, 'title'),
      ...[scene, ...scene.options].flatMap((owner) => deadEnd(owner, sceneIds)),
      ...(scene.question ? questionMistakes(scene.question, scene.options) : []),
    ]),
  ]
}

export function questionMistakes(question: Located, options: Located[]): Mistake[] {
  return [
    ...blank(question, 'prompt'),
    ...options.flatMap((option) => blank(option, 'label')),
    ...repeatedIds(options, 'option'),
    ...(question.value.kind === 'quiz' ? quizMistakes(question, options) : []),
    ...(question.value.kind === 'scale' ? scaleMistakes(question) : []),
  ]
}

function blank({ value, path }: Located, key: string): Mistake[] {
  const text = value[key]
  const versions = isJsonObject(text) ? Object.values(text) : [text]
  const isBlank = versions.every((version) => typeof version === 'string' && !version.trim())
  return isBlank ? [flaw([...path, key], 'This is still empty.')] : []
}

function repeatedIds(items: Located[], noun: string): Mistake[] {
  const ids = items.map(({ value }) => value.id)
  return items
    .filter(({ value }, index) => typeof value.id === 'string' && ids.indexOf(value.id) < index)
    .map(({ value, path }) =>
      fatal([...path, 'id'], `An earlier ${noun} also has the id ${quoted(value.id)}.`),
    )
}

function deadEnd({ value: { next }, path }: Located, sceneIds: unknown[]): Mistake[] {
  if (typeof next !== 'string' || next === '' || sceneIds.includes(next)) return []
  return [
    flaw([...path, 'next'], `There is no scene ${quoted(next)}.${didYouMean(next, sceneIds)}`),
  ]
}

function quizMistakes({ value: { correct }, path }: Located, options: Located[]): Mistake[] {
  const ids = options.map(({ value }) => value.id)
  if (typeof correct !== 'string' || correct === '' || ids.includes(correct)) return []
  const message = `No option has the id ${quoted(correct)}.${didYouMean(correct, ids)}`
  return [fatal([...path, 'correct'], message)]
}

function scaleMistakes({ value, path }: Located): Mistake[] {
  const { min = 0, max = 10, step = 1, drives } = value
  if (typeof min !== 'number' || typeof max !== 'number') return []
  if (min >= max) return [fatal([...path, 'max'], `This must be more than the lowest, ${min}.`)]
  if (typeof step === 'number' && step > max - min) {
    return [flaw([...path, 'step'], 'A step is longer than the whole slider.')]
  }
  if (isJsonObject(drives) && drives.target === 'sun' && (min < 0 || max > HOURS_IN_A_DAY)) {
    const message = 'A slider that moves the sun gives the hour, from 0 to 24.'
    return [flaw([...path, min < 0 ? 'min' : 'max'], message)]
  }
  return []
}
