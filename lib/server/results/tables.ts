import { positionAt } from '@/lib/city/model/map-frame'
import type { AnswerValue } from '@/lib/protocol/answer'
import { optionsOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'
import { inPages } from '@/lib/server/slices'
import { foldWord } from '@/lib/show/kinds/fold-word'
import type { AudienceRecord, PastRound } from './archive'
import type { Cell } from './csv'
import { recount } from './summary'

/** Gives its rows a few at a time. */
export type Table = (record: AudienceRecord, languages: string[]) => AsyncIterable<Cell[][]>

const ABOUT = ['number', 'kind', 'question']

function about({ question }: PastRound, at: number, languages: string[]): Cell[] {
  return [at + 1, question.kind, localize(question.prompt, languages)]
}

/** Longitude and latitude, to about a centimetre, on the map that was shown then. */
export function coordinatesOf({ frame }: PastRound, value: AnswerValue | null): number[] | null {
  if (!frame || !value || typeof value !== 'object' || Array.isArray(value)) return null
  return positionAt(frame, value).map((angle) => Number(angle.toFixed(7)))
}

function answerOf({ question }: PastRound, value: AnswerValue, labels: Map<unknown, string>): Cell {
  if (typeof value === 'number') return value
  if (question.kind === 'place') return null
  return [value]
    .flat()
    .map((id: unknown) => labels.get(id) ?? String(id))
    .join(' | ')
}

export const answersTable: Table = async function* (record, languages) {
  yield [[...ABOUT, 'guest', 'time (UTC)', 'answer', 'status', 'longitude', 'latitude']]
  const guests = new Map<string, number>()
  for (const [at, round] of (await record.rounds()).entries()) {
    const { question, askedAt } = round
    const heading = about(round, at, languages)
    const labels = new Map(
      optionsOf(question).map(({ id, label }) => [id, localize(label, languages)]),
    )
    const verdicts = await record.verdicts(round)
    const statusOf = (value: AnswerValue): string | null => {
      if (question.kind === 'quiz') return value === question.correct ? 'correct' : 'wrong'
      if (question.kind !== 'words' || typeof value !== 'string') return null
      return verdicts.get(foldWord(value)) ?? 'pending'
    }
    for await (const page of record.answers(round)) {
      yield page.map(({ user, value, afterMs }) => {
        const guest = guests.get(user) ?? guests.size + 1
        guests.set(user, guest)
        const status = statusOf(value)
        const answer = status === 'rejected' ? null : answerOf(round, value, labels)
        const place = coordinatesOf(round, value) ?? [null, null]
        const time = new Date(askedAt + afterMs)
        return [...heading, guest, time, answer, status, ...place]
      })
    }
  }
}

export const totalsTable: Table = async function* (record, languages) {
  yield [[...ABOUT, 'answered', 'item', 'measure', 'value']]
  for (const [at, round] of (await record.rounds()).entries()) {
    const view = await recount(record, round, Infinity)
    const heading = [...about(round, at, languages), view.answered]
    for await (const totals of inPages(totalsOf(view, round, languages))) {
      yield totals.map((total) => [...heading, ...total])
    }
  }
}

function totalsOf(view: QuestionView, round: PastRound, languages: string[]): Cell[][] {
  switch (view.kind) {
    case 'scale':
      return [[null, 'median', view.spread?.median ?? null]]
    case 'words':
      return (view.cloud ?? []).map(({ text, count }) => [text, 'answers', count])
    case 'place': {
      const [longitude = null, latitude = null] = coordinatesOf(round, view.hotspot) ?? []
      return [
        ['hotspot', 'longitude', longitude],
        ['hotspot', 'latitude', latitude],
      ]
    }
    default: {
      const { options, tally, kind } = view
      const measure = kind === 'rank' ? 'points' : 'votes'
      return options.map(({ id, label }) => [localize(label, languages), measure, tally?.[id] ?? 0])
    }
  }
}

export const questionsTable: Table = async function* (record) {
  yield [['time (UTC)', 'question', 'votes', 'status']]
  for await (const posts of inPages(await record.posts())) {
    yield posts.map((post) => [new Date(post.postedAt), post.text, post.votes, post.approval])
  }
}
