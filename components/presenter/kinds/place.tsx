import { MapPin } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { share } from '@/components/presenter/picture/map-space'
import { Basemap, RasterToken } from '@/components/presenter/picture/stills'
import type { DashboardKind, PastResultsProps } from './kind'

export const place: DashboardKind<'place'> = {
  name: 'Map',
  Icon: MapPin,
  about: 'Guests tap a map, and a heat map builds on the city.',
  preview: () => 'Guests tap a place on the map.',
  LiveResults: ({ question, presenter }) => (
    <PlaceResults question={question} presenter={presenter} />
  ),
  PastResults({ sameCity, ...props }) {
    if (sameCity) return <PlaceResults {...props} />
    return <Hint>This was asked over another city. The downloads have its coordinates.</Hint>
  },
}

function PlaceResults(props: Omit<PastResultsProps<'place'>, 'sameCity'>): ReactElement {
  const { question, presenter } = props
  const { hotspot } = question
  const pins = question.pins ?? []

  return (
    <div className="flex items-end gap-5">
      <div
        role="img"
        aria-label="The answers on the map"
        className="relative min-w-0 overflow-hidden rounded-xl ring-1 ring-line"
      >
        <RasterToken value={presenter.token}>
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
