import { randomUUID } from 'node:crypto'
import * as z from 'zod'
import { guideKindOf } from '@/lib/links/voice/kinds/results'
import type { QuestionView } from '@/lib/protocol/question-view'
import { ShowRequest } from '@/lib/protocol/show-request'
import { localize } from '@/lib/protocol/text'
import { tool } from './tool'

export const askAudience = tool({
  description: 'Puts a vote on the dome and the phones. It closes by itself.',
  parameters: z.object({
    question: z.string().trim().min(1).max(120),
    options: z.array(z.string().trim().min(1).max(40)).min(2).max(6),
    seconds: z.int().min(10).max(120).default(30),
  }),
  changesShow: true,
  async run({ question: prompt, options: labels, seconds }, context) {
    const client = await context.client()
    const { moment, question: onShow } = client.requireShow()
    if (onShow?.revealed === false) {
      throw new Error('Another question is still open, or waits for its result')
    }
    const options = labels.map((label, at) => ({ id: String(at + 1), label }))
    const question = {
      id: `guide-${randomUUID().slice(0, 8)}`,
      kind: 'choice',
      prompt,
      options,
      seconds,
    }
    await client.command(
      ShowRequest.parse({ type: 'ShowRequest', action: 'ask', question, moment }),
    )
    const after = client.requireShow()
    if (after.moment !== moment && after.question?.id !== question.id) {
      throw new Error('The presenter moved the show on just then')
    }
    return { done: `Asked “${prompt}”`, output: { closesInSeconds: seconds } }
  },
})

export const readResults = tool({
  description:
    'Reads the answers to the question that is on the dome. Quote its counts, and make no percentages of them.',
  parameters: z.object({}),
  async run(_, context) {
    const { question, questionHidden, guests, settings } = (await context.client()).requireShow()
    if (!question) throw new Error('No question is on show')
    const language = settings.language ?? 'en'
    const { open, answered, revealed } = question
    const kind = guideKindOf(question.kind)
    // What a presenter may see early, the guide would say aloud.
    const isSecret = !revealed && (questionHidden || kind.isSecretUntilRevealed)
    const results = isSecret
      ? 'Hidden until the presenter reveals them'
      : kind.report(question, { language, isVetted: settings.approval })
    const output = {
      question: localize(question.prompt, [language]),
      open,
      answered,
      guests,
      results,
      tie: isSecret ? undefined : tieIn(question, language),
    }
    return { done: 'Read the results', output }
  },
})

/** In plain words, so that the model does not announce a choice that the audience never made. */
function tieIn(question: QuestionView, language: string): string | undefined {
  if (!('tie' in question) || !question.tie) return undefined
  const { options, settledBy } = question.tie
  const name = (id: string | null): string =>
    JSON.stringify(
      localize(question.options.find((each) => each.id === id)?.label ?? '', [language]),
    )
  const outcome = {
    presenter: `The presenter picked ${name(question.winner)}.`,
    order: `${name(question.winner)} goes ahead only because it is listed first.`,
    level: 'It ended level.',
  }[settledBy ?? 'level']
  return `A tie between ${options.map(name).join(' and ')}, so the audience chose none. ${outcome}`
}
