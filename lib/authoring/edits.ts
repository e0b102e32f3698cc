import { Option, Question, type QuestionKind } from '@/lib/protocol/question'
import { Scene, SHOW_FORMAT } from '@/lib/protocol/show-file'
import { isReservedName } from '@/lib/protocol/show-library'
import {
  draftOptionsOf,
  type Draft,
  type DraftOption,
  type DraftQuestion,
  type DraftScene,
} from './draft'
import { authoringKind } from './kinds'
import { repointed, withoutLookAt } from './references'
import { withDefaults } from './tidy'

/** Never counted up, since a new question must not inherit a deleted one's answers. */
export function newId(prefix: string): string {
  const [random = 0] = crypto.getRandomValues(new Uint32Array(1))
  return `${prefix}-${random.toString(36)}`
}

export function newScene(): DraftScene {
  return withDefaults({ id: newId('scene'), title: '' }, Scene) as DraftScene
}

export function newOption(label = ''): DraftOption {
  return withDefaults({ id: newId('option'), label }, Option) as DraftOption
}

export function newShow(title: string, language: string): Draft {
  const lobby = { ...newScene(), title, lobby: true }
  return { format: SHOW_FORMAT, title, languages: [language], scenes: [lobby] }
}

/** Takes along from the question that it replaces whatever still makes sense. */
export function newQuestion(kind: QuestionKind, old?: DraftQuestion): DraftQuestion {
  const oldOptions = draftOptionsOf(old)
  const options = oldOptions.length > 0 ? oldOptions : [newOption(), newOption()]
  const common = {
    id: newId('question'),
    kind,
    prompt: old?.prompt ?? '',
    ...(old?.picture && { picture: old.picture }),
    hidden: old?.hidden,
    impacts: old?.impacts,
    seconds: old && authoringKind(old.kind).isTimed ? undefined : old?.seconds,
  }
  const own = authoringKind(kind).newFields?.(options)
  return withDefaults({ ...common, ...own }, Question) as DraftQuestion
}

/** What the scene says of its own question, the copy says of the copy's. */
export function copyOfScene(scene: DraftScene): DraftScene {
  const copy = { ...scene, id: newId('scene') }
  if (!scene.question) return copy
  const id = newId('question')
  return repointed({ ...copy, question: { ...scene.question, id } }, scene.question.id, id)
}

/** If its question has got another id, all that named the old one names the new. */
export function withScene(scenes: DraftScene[], index: number, scene: DraftScene): DraftScene[] {
  const [from, to] = [scenes[index]?.question?.id, scene.question?.id]
  const changed = scenes.with(index, scene)
  if (from === undefined || to === undefined || from === to) return changed
  return changed.map((each) => repointed(each, from, to))
}

/** What led to the scene goes on in the running order instead, and nothing looks at what it built. */
export function withoutScene(scenes: DraftScene[], index: number): DraftScene[] {
  const gone = scenes[index]?.question?.id
  const left = scenes
    .filter((_, at) => at !== index)
    .map((scene) => (gone === undefined ? scene : withoutLookAt(scene, gone)))
  const unlink = <Owner extends { next?: string | undefined }>(owner: Owner): Owner =>
    owner.next === scenes[index]?.id ? { ...owner, next: undefined } : owner

  return left.map(unlink).map((scene) => {
    if (!scene.question || !('options' in scene.question)) return scene
    return {
      ...scene,
      question: { ...scene.question, options: scene.question.options.map(unlink) },
    }
  })
}

export function withoutOption<Asked extends DraftQuestion & { options: DraftOption[] }>(
  question: Asked,
  index: number,
): Asked {
  const left = { ...question, options: question.options.filter((_, at) => at !== index) }
  const removed = question.options.filter((_, at) => at === index)
  return { ...left, ...authoringKind<QuestionKind>(left.kind).afterRemoving?.(left, removed) }
}

export function moved<Item>(items: readonly Item[], from: number, to: number): Item[] {
  const list = [...items]
  list.splice(to, 0, ...list.splice(from, 1))
  return list
}

/** A file name that every system takes, from a title in any script. */
export function freeShowName(title: string, taken: readonly string[]): string {
  const words =
    title
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []
  const stem = [...words.join('-')].slice(0, 40).join('').replace(/-$/, '') || 'show'
  const isFree = (name: string): boolean =>
    !isReservedName(name) && !taken.some((other) => other.toLowerCase() === name)

  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem}-${count}`
    if (isFree(name)) return name
  }
}
