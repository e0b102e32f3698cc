import type { ReactElement } from 'react'
import { Basemap } from '@/components/presenter/picture/basemap'
import { share } from '@/components/presenter/picture/map-space'
import { RasterToken } from '@/components/presenter/picture/use-still'
import type { QuestionViewOf } from '@/lib/protocol/question-view'

interface PlaceResultsProps {
  question: QuestionViewOf<'place'>
  token: string
}

export function PlaceResults({ question, token }: PlaceResultsProps): ReactElement {
  const { hotspot } = question
  const pins = question.pins ?? []

  return (
    <div className="flex items-end gap-5">
      <div
        role="img"
        aria-label="The answers on the map"
        className="relative min-w-0 overflow-hidden rounded-xl ring-1 ring-line"
      >
        <RasterToken value={token}>
          <Basemap className="max-h-[29dvh] max-lg:max-h-[19dvh] roomy:max-h-[38dvh]" />
        </RasterToken>
        <svg className="absolute inset-0 size-full">
          {pins.map(({ u, v }, at) => (
            <circle
              key={at}
              cx={share(u)}
              cy={share(v)}
              r={3}
              className="fill-glow/80 stroke-night/60"
            />
          ))}
          {hotspot && (
            <circle
              cx={share(hotspot.u)}
              cy={share(hotspot.v)}
              r={16}
              className="fill-none stroke-ink stroke-2"
            />
          )}
        </svg>
      </div>
      <ul className="flex shrink-0 flex-col gap-1.5 text-sm text-muted @max-md:hidden">
        <li className="flex items-center gap-2">
          <span className="m-1 size-2 rounded-full bg-glow" />
          {pins.length < question.answered ? `${pins.length} of the answers` : 'Answers'}
        </li>
        <li className="flex items-center gap-2">
          <span className="size-4 rounded-full border-2 border-ink" />
          Most popular spot
        </li>
      </ul>
    </div>
  )
}
