import { positionAt } from '@/lib/city/model/map-frame'
import { localize } from '@/lib/protocol/text'
import { inPages } from '@/lib/server/slices'
import type { ExportContext, Total } from '@/lib/show/kinds/ballot-box'
import type { AudienceRecord, PastRound } from './archive'
import type { Cell } from './csv'
import { emptyBoxOf, recount } from './summary'

/** Gives its rows a few at a time. */
export type ResultTable = (record: AudienceRecord, languages: string[]) => AsyncIterable<Cell[][]>

const ABOUT = ['number', 'kind', 'question']

function about({ question }: PastRound, at: number, languages: string[]): Cell[] {
  return [at + 1, question.kind, localize(question.prompt, languages)]
}

/** Coordinates are to about a centimetre, on the map that was shown then. */
export function exportContext(
  { frame, built }: Pick<PastRound, 'frame' | 'built'>,
  languages: string[],
): ExportContext {
  return {
    languages,
    built,
    coordinatesOf: (point) =>
      frame && point && positionAt(frame, point).map((angle) => Number(angle.toFixed(7))),
  }
}

export const answersTable: ResultTable = async function* (record, languages) {
  yield [[...ABOUT, 'guest', 'time (UTC)', 'answer', 'status', 'longitude', 'latitude']]
  const guests = new Map<string, number>()
  for (const [at, round] of (await record.rounds()).entries()) {
    const heading = about(round, at, languages)
    const box = await emptyBoxOf(record, round)
    const context = exportContext(round, languages)
    for await (const page of record.answers(round)) {
      yield page.map(({ user, value, afterMs }) => {
        const guest = guests.get(user) ?? guests.size + 1
        guests.set(user, guest)
        const { answer, status = null, coordinates } = box.describe(value, context)
        const time = new Date(round.askedAt + afterMs)
        return [...heading, guest, time, answer, status, ...(coordinates ?? [null, null])]
      })
    }
  }
}

export const totalsTable: ResultTable = async function* (record, languages) {
  yield [[...ABOUT, 'answered', 'item', 'measure', 'value']]
  for (const [at, round] of (await record.rounds()).entries()) {
    const box = await recount(record, round)
    const heading = [...about(round, at, languages), box.ballots.size]
    for await (const totals of inPages([
      ...box.totals(exportContext(round, languages)),
      ...effectTotals(round),
    ])) {
      yield totals.map((total) => [...heading, ...total])
    }
  }
}

function effectTotals({ effect = {} }: PastRound): Total[] {
  return Object.entries(effect).flatMap(([impact, { before, now }]): Total[] => [
    [impact, 'estimate before', before],
    [impact, 'estimate after', now],
  ])
}

export const questionsTable: ResultTable = async function* (record) {
  yield [['time (UTC)', 'question', 'votes', 'status']]
  for await (const posts of inPages(await record.posts())) {
    yield posts.map((post) => [new Date(post.postedAt), post.text, post.votes, post.approval])
  }
}
