// A show while it is being edited: its defaults are spelled out, and it may break the rules.
import { isJsonObject } from '@/lib/protocol/json'
import type { Option, Question, QuestionKind } from '@/lib/protocol/question'
import { Show, type Scene } from '@/lib/protocol/show-file'
import { withDefaults } from './tidy'

/** Cues stay as they were written, so that those which the editor does not know are kept. */
export type DraftOption = Omit<Option, 'cues'> & { cues: unknown[] }

type WithDraftOptions<Kind> = Kind extends { options: Option[] }
  ? Omit<Kind, 'options'> & { options: DraftOption[] }
  : Kind
export type DraftQuestion = WithDraftOptions<Question>
export type DraftOf<Kind extends QuestionKind> = Extract<DraftQuestion, { kind: Kind }>

export type DraftScene = Omit<Scene, 'cues' | 'question'> & {
  cues: unknown[]
  question?: DraftQuestion | undefined
}
export type Draft = Omit<Show, 'scenes'> & { scenes: DraftScene[] }

/** A value of the right type that breaks a rule can be mended in a form. */
const MENDABLE = new Set(['too_small', 'too_big', 'invalid_format', 'custom'])

/** Returns nothing for content that no form can hold. Unknown fields ride along. */
export function toDraft(content: unknown): Draft | undefined {
  const issues = Show.safeParse(content).error?.issues ?? []
  const fits = issues.every(({ code, path }) => {
    const cuesAt = path.indexOf('cues')
    return MENDABLE.has(code) || (cuesAt >= 0 && cuesAt < path.length - 1)
  })
  return fits && isJsonObject(content) ? (withDefaults(content) as Draft) : undefined
}

export function draftOptionsOf(question: DraftQuestion | undefined): DraftOption[] {
  return question && 'options' in question ? question.options : []
}
