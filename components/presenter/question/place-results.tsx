import type { ReactElement } from 'react'
import { share } from '@/components/presenter/picture/map-space'
import type { QuestionViewOf } from '@/lib/protocol/question-view'

export function PlaceResults({ question }: { question: QuestionViewOf<'place'> }): ReactElement {
  const { hotspot } = question
  const pins = question.pins ?? []

  return (
    <div className="flex items-end gap-5">
      <div
        role="img"
        aria-label="The answers on the map"
        className="relative min-w-0 overflow-hidden rounded-xl ring-1 ring-line"
      >
        <img src="/api/map" alt="" className="max-h-[29dvh] min-h-24 max-lg:max-h-[19dvh]" />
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
          Latest answers
        </li>
        <li className="flex items-center gap-2">
          <span className="size-4 rounded-full border-2 border-ink" />
          Most popular spot
        </li>
      </ul>
    </div>
  )
}
