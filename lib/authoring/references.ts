// A scene can name a question, and the changes that the question builds.
import { isJsonObject } from '@/lib/protocol/json'
import type { DraftQuestion, DraftScene } from './draft'

/** The question that would build a change of this id, and its place by support. */
export function builtIdParts(id: string): { question: string; rank: number } | undefined {
  const [, question, rank] = /^(.+)-([1-9]\d*)$/s.exec(id) ?? []
  return question === undefined ? undefined : { question, rank: Number(rank) }
}

/** The scene with all that it says of one question said of another. */
export function repointed(scene: DraftScene, from: string, to: string): DraftScene {
  function changeId(id: string): string {
    const parts = builtIdParts(id)
    return parts?.question === from ? `${to}-${parts.rank}` : id
  }

  const anyId = (id: unknown): unknown => (typeof id === 'string' ? changeId(id) : id)
  const entry = (change: unknown): unknown =>
    isJsonObject(change) && 'id' in change ? { ...change, id: anyId(change.id) } : change

  function cue(request: unknown): unknown {
    if (!isJsonObject(request) || request.type !== 'PlanRequest') return request
    const { changes, remove } = request
    return {
      ...request,
      ...(Array.isArray(changes) && { changes: changes.map(entry) }),
      ...(Array.isArray(remove) && { remove: remove.map(anyId) }),
    }
  }

  function question(asked: DraftQuestion): DraftQuestion {
    if ('options' in asked) {
      const options = asked.options.map((option) => ({ ...option, cues: option.cues.map(cue) }))
      return { ...asked, options }
    }
    if (!('drives' in asked) || asked.drives?.target !== 'height') return asked
    return { ...asked, drives: { ...asked.drives, change: changeId(asked.drives.change) } }
  }

  const { look } = scene
  return {
    ...scene,
    cues: scene.cues.map(cue),
    ...(scene.question && { question: question(scene.question) }),
    ...(look?.at === 'change' && { look: { ...look, change: changeId(look.change) } }),
    ...(look?.at === 'built' && look.question === from && { look: { ...look, question: to } }),
  }
}

export function withoutLookAt(scene: DraftScene, question: string): DraftScene {
  const { look } = scene
  const builder =
    look?.at === 'change' ? builtIdParts(look.change) : look?.at === 'built' ? look : undefined
  return builder?.question === question ? { ...scene, look: undefined } : scene
}
