import type { ExportName } from '@/lib/protocol/results'
import { localize } from '@/lib/protocol/text'
import { giveWay } from '@/lib/server/slices'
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

async function* places(record: AudienceRecord, style: ExportStyle): AsyncGenerator<string> {
  yield '{"type":"FeatureCollection","features":['
  let separator = '\n'
  for (const [at, round] of (await record.rounds()).entries()) {
    const { prompt } = round.question
    const box = boxFor(round.question)
    if (!box.pins) continue
    const context = exportContext(round, style.languages)
    const properties = { number: at + 1, question: localize(prompt, style.languages) }
    for await (const page of record.answers(round)) {
      if (page.length === 0) continue
      const features = page.map(({ value }) => {
        const { coordinates = null } = box.describe(value, context)
        const geometry = coordinates && { type: 'Point', coordinates }
        return JSON.stringify({ type: 'Feature', geometry, properties })
      })
      yield separator + features.join(',\n')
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
}
