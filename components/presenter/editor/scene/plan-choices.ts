// What a scene's fields can pick from the plan, in an author's words.
import type { SelectChoice } from '@/components/presenter/editor/form/fields'
import type { PlanBefore } from '@/components/presenter/editor/look/look-field'
import { describeChange } from '@/components/presenter/plan/change-kinds'
import type { Draft } from '@/lib/authoring/draft'
import { builtIdParts } from '@/lib/authoring/references'
import { changesInScene, hasHeight, type PossibleChange } from '@/lib/authoring/story-changes'
import { sceneTitle } from './scene-list'

export interface LookChoices {
  changes: SelectChoice[]
  /** The build questions that may have been asked. */
  questions: SelectChoice[]
}

interface PlanChoices extends LookChoices {
  /** The changes that have a height. */
  heights: SelectChoice[]
  plan: PlanBefore
}

export function planChoices(draft: Draft, index: number, languages: string[]): PlanChoices {
  const { arriving, cued } = changesInScene({ value: draft, path: [] }, index)
  const builders = new Set(
    draft.scenes.flatMap(({ question }) => (question && 'pieces' in question ? question.id : [])),
  )

  function origin({ path }: PossibleChange): string {
    const scene = draft.scenes[Number(path[1])]
    return scene ? `“${sceneTitle(scene, languages)}”` : 'another scene'
  }

  function choice(change: PossibleChange): SelectChoice {
    const { id, built, forms } = change
    const favourite = built?.rank === 1 ? 'The favourite' : `Favourite no. ${built?.rank}`
    const name = built || !forms[0] ? favourite : describeChange(forms[0])
    return { value: id, text: `${name} in ${origin(change)}` }
  }

  return {
    changes: cued.map(choice),
    heights: cued.filter(hasHeight).map(choice),
    questions: cued.flatMap((change) =>
      change.built?.rank === 1 ? { value: change.built.question, text: origin(change) } : [],
    ),
    plan: {
      standing: arriving
        .filter(({ isDecided, path }) => !isDecided && path[1] !== index)
        .map(({ id }) => id),
      isAudiences: (id) =>
        builders.has(builtIdParts(id)?.question ?? '') ||
        arriving.some((change) => change.id === id && change.isDecided && change.path[1] !== index),
    },
  }
}
