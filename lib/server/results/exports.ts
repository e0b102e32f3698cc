import { piecesOf } from '@/lib/protocol/question'
import type { ExportName } from '@/lib/protocol/results'
import { localize } from '@/lib/protocol/text'
import { giveWay, inPages } from '@/lib/server/slices'
import { boxFor } from '@/lib/show/kinds/table'
import type { AudienceRecord } from './archive'
import { BYTE_ORDER_MARK, csvLine } from './csv'
import {
  answersTable,
  exportContext,
  questionsTable,
  totalsTable,
  type ResultTable,
} from './tables'

export interface ExportStyle {
  languages: string[]
  decimalComma: boolean
}

interface Export {
  type: string
  write: (record: AudienceRecord, style: ExportStyle) => AsyncIterable<string>
}

const csv = (table: ResultTable): Export => ({
  type: 'text/csv; charset=utf-8',
  async *write(record, { languages, decimalComma }) {
    yield BYTE_ORDER_MARK
    for await (const rows of table(record, languages)) {
      await giveWay()
      yield rows.map((row) => csvLine(row, decimalComma)).join('')
    }
  },
})

/** One position makes a point, and more a line. They are unknown if the map that was shown is. */
function feature(positions: (number[] | null | undefined)[], properties: object): string {
  const [first] = positions
  const shape =
    positions.length > 1
      ? { type: 'LineString', coordinates: positions }
      : { type: 'Point', coordinates: first }
  return JSON.stringify({ type: 'Feature', geometry: first ? shape : null, properties })
}

async function* places(record: AudienceRecord, style: ExportStyle): AsyncGenerator<string> {
  yield '{"type":"FeatureCollection","features":['
  let separator = '\n'
  for (const [at, round] of (await record.rounds()).entries()) {
    const { prompt } = round.question
    const box = boxFor(round.question)
    if (!box.heatLayers) continue
    const context = exportContext(round, style.languages)
    const properties = { number: at + 1, question: localize(prompt, style.languages) }
    for await (const page of record.answers(round)) {
      if (page.length === 0) continue
      const features = page.map(({ value }) => {
        const { answer, coordinates, line } = box.describe(value, context)
        return feature(line ?? [coordinates], { ...properties, piece: answer ?? undefined })
      })
      yield separator + features.join(',\n')
      separator = ',\n'
    }
  }
  yield '\n]}\n'
}

/** The plan's changes in their order. Those that guests built say by which question, and how many. */
async function* plan(record: AudienceRecord, { languages }: ExportStyle): AsyncGenerator<string> {
  const stored = await record.plan()
  const { changes = [], frame = null, levelM, rainMm, impacts } = stored ?? {}
  const origins = new Map(
    (await record.rounds()).flatMap(({ question, built = [], frame }) =>
      built.map(({ id, piece, support }) => {
        const label = piecesOf(question).find((each) => each.id === piece)?.label ?? piece
        const [prompt, name] = [question.prompt, label].map((text) => localize(text, languages))
        return [id, { frame, about: { question: prompt, piece: name, support } }] as const
      }),
    ),
  )
  const heading = JSON.stringify({ type: 'FeatureCollection', levelM, rainMm, impacts })
  yield `${heading.slice(0, -1)},"features":[`
  let separator = '\n'
  for await (const page of inPages(changes)) {
    for (const change of page) {
      const points = 'line' in change ? change.line.map(([u, v]) => ({ u, v })) : [change]
      const fields = { ...change, u: undefined, v: undefined, line: undefined }
      const origin = origins.get(change.id)
      // The city may have been changed since guests built it.
      const { coordinatesOf } = exportContext(origin ?? { frame }, languages)
      yield separator + feature(points.map(coordinatesOf), { ...fields, ...origin?.about })
      separator = ',\n'
    }
  }
  yield '\n]}\n'
}

export const EXPORTERS: Record<ExportName, Export> = {
  'answers.csv': csv(answersTable),
  'totals.csv': csv(totalsTable),
  'questions.csv': csv(questionsTable),
  'places.geojson': { type: 'application/geo+json', write: places },
  'plan.geojson': { type: 'application/geo+json', write: plan },
}
