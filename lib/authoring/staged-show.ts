import type { Question } from '@/lib/protocol/question'
import type { Scene, Show } from '@/lib/protocol/show-file'
import { isBlank, type Text } from '@/lib/protocol/text'
import { authoringKind } from './kinds'

/**
 * A show as its audience gets it, with no blank button or heading. An unfinished show can still be
 * rehearsed, and the presenter is told of each blank as a problem. `name` is its file's.
 */
export function stagedShow(show: Show, name: string): Show {
  const scenes = show.scenes.map(stagedScene) as Show['scenes']
  return { ...show, title: isBlank(show.title) ? name : written(show.title), scenes }
}

function stagedScene({ question: drafted, ...scene }: Scene, index: number): Scene {
  const standIn = { en: `Scene ${index + 1}`, sv: `Scen ${index + 1}` }
  const title = isBlank(scene.title) ? standIn : written(scene.title)
  const question = drafted && stagedQuestion({ ...drafted, prompt: written(drafted.prompt) })
  return { ...scene, title, ...(question && { question }) }
}

/** Returns nothing for a question that cannot be answered without its blank options or pieces. */
function stagedQuestion(question: Question): Question | undefined {
  if ('pieces' in question) {
    const pieces = labelled(question.pieces)
    return pieces.length > 0 ? { ...question, pieces } : undefined
  }
  if (!('options' in question)) return question
  const options = labelled(question.options)
  const left = { ...question, options }
  const { isAnswerable, afterRemoving } = authoringKind(question.kind)
  if (options.length === 0 || isAnswerable?.(left) === false) return undefined
  const blank = question.options.filter(({ label }) => isBlank(label))
  return blank.length > 0 ? Object.assign(left, afterRemoving?.(left, blank)) : left
}

function labelled<Item extends { label: Text }>(items: Item[]): Item[] {
  return items
    .filter(({ label }) => !isBlank(label))
    .map((item) => ({ ...item, label: written(item.label) }))
}

/** Without its blank translations, so that a program that picks a language itself finds none. */
function written(text: Text): Text {
  if (typeof text === 'string') return text
  return Object.fromEntries(Object.entries(text).filter(([, version]) => !isBlank(version)))
}
