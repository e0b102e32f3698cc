// The schema has some of these rules too, but applies them only to a show with no other mistake.
import { isJsonObject } from '@/lib/protocol/json'
import { isBlank } from '@/lib/protocol/text'
import { checksFor } from './kinds'
import { didYouMean, fatal, flaw, quoted, shortened, type Mistake } from './mistake'
import { languageName, placeName } from './place-name'
import type { StoryScene } from './story'
import { objectsIn, type Located } from './values'

/** A guess at what was meant looks at every scene, so only the first few get one. */
const MOST_GUESSES = 20

/** The texts that must be written, and what is said of the owner of an empty one. */
const WHEN_EMPTY = { title: 'has no title', prompt: 'has an empty question', label: 'is empty' }

export function* storyMistakes(show: Located, scenes: StoryScene[]): Generator<Mistake> {
  const questions = scenes.flatMap(({ question }) => question ?? [])
  yield* repeatedIds(scenes, 'scene')
  yield* repeatedIds(questions, 'question')
  yield* blanks(show, 'title')
  for (const scene of scenes) {
    yield* blanks(scene, 'title')
    if (scene.question) yield* questionMistakes(scene.question, scene.options)
  }
  yield* deadEnds(scenes)
}

export function* questionMistakes(question: Located, options: Located[]): Generator<Mistake> {
  yield* blanks(question, 'prompt')
  const pieces = objectsIn(question, 'pieces')
  for (const labelled of [...options, ...pieces]) yield* blanks(labelled, 'label')
  yield* repeatedIds(options, 'option')
  yield* repeatedIds(pieces, 'piece')
  yield* checksFor(question).mistakes?.(question, options) ?? []
}

function* blanks({ value, path }: Located, key: keyof typeof WHEN_EMPTY): Generator<Mistake> {
  const text = value[key]
  const versions = isJsonObject(text) ? Object.entries(text) : [['', text] as const]
  const empty = versions.filter(([, version]) => typeof version === 'string' && isBlank(version))
  if (empty.length === 0 && versions.length > 0) return

  const owner = placeName(key === 'prompt' ? path.slice(0, -1) : path) || 'The show'
  const summary = `${owner} ${WHEN_EMPTY[key]}`
  if (empty.length === versions.length) {
    yield { ...flaw([...path, key], 'This is still empty.'), summary }
    return
  }
  for (const [tag] of empty) {
    const inLanguage = `in ${languageName(shortened(tag))}`
    const mistake = flaw([...path, key, tag], `This is still empty ${inLanguage}.`)
    yield { ...mistake, summary: `${summary} ${inLanguage}` }
  }
}

function* repeatedIds(items: Located[], noun: string): Generator<Mistake> {
  const seen = new Set<unknown>()
  for (const { value, path } of items) {
    if (typeof value.id === 'string' && seen.has(value.id)) {
      yield fatal([...path, 'id'], `An earlier ${noun} also has the id ${quoted(value.id)}.`)
    }
    seen.add(value.id)
  }
}

function* deadEnds(scenes: StoryScene[]): Generator<Mistake> {
  const ids = new Set(scenes.map(({ value }) => value.id))
  let guesses = 0
  for (const { value, path } of scenes.flatMap((scene) => [scene, ...scene.options])) {
    const { next } = value
    if (typeof next !== 'string' || next === '' || ids.has(next)) continue
    const guess = guesses++ < MOST_GUESSES ? didYouMean(next, [...ids]) : ''
    yield flaw([...path, 'next'], `There is no scene ${quoted(next)}.${guess}`)
  }
}
