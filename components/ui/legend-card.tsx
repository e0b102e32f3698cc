import type { ReactElement } from 'react'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import type { Legend } from '@/lib/protocol/legend'

export function LegendCard({ legend }: { legend: Legend }): ReactElement {
  const { title, kind, stops, note } = legend
  const colors = stops.map(({ color }) => color).join()
  return (
    <section className="mt-3 grid w-full gap-2.5 rounded-2xl border border-line bg-panel/70 p-4 text-start text-sm text-muted">
      <h2 dir="auto" className="font-medium text-ink/85">
        {inReaderLanguage(title)}
      </h2>
      {kind === 'ramp' && (
        <div
          className="h-2.5 rounded-full"
          style={{ backgroundImage: `linear-gradient(90deg, ${colors})` }}
        />
      )}
      <ul
        className={
          kind === 'ramp'
            ? 'flex justify-between gap-2 text-xs'
            : 'flex flex-wrap gap-x-4 gap-y-1.5'
        }
      >
        {stops.map(({ color, label }, at) => (
          <li key={at} className="flex items-center gap-2">
            {kind === 'swatches' && <Swatch color={color} />}
            <bdi>{inReaderLanguage(label)}</bdi>
          </li>
        ))}
      </ul>
      {note && (
        <p dir="auto" className="text-xs">
          {inReaderLanguage(note)}
        </p>
      )}
    </section>
  )
}
