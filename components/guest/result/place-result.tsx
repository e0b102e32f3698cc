import type { ReactElement } from 'react'
import { pointIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { Credit, MapWindow, Pin, positionOf } from '@/components/guest/map/map-window'
import { useCityMap } from '@/components/guest/map/use-city-map'
import { Headline, Tag, type Revealed } from './parts'

export function PlaceResult({ question, answer }: Revealed<'place'>): ReactElement {
  const { map: words, result } = useStrings()
  const map = useCityMap()
  const pin = pointIn(answer)
  return (
    <>
      <Headline eyebrow={result.winner} title={words.hotspot} prompt={question.prompt} />
      <MapWindow map={map}>
        {question.hotspot && (
          <span
            style={positionOf(question.hotspot)}
            className="absolute size-14 -translate-1/2 animate-pop rounded-full border-2 border-bad bg-bad/35 ring-10 ring-bad/15"
          />
        )}
        {pin && <Pin point={pin} />}
      </MapWindow>
      <div className="flex items-center gap-3">
        <Credit map={map} />
        {pin && <Tag>{words.ownPin}</Tag>}
      </div>
    </>
  )
}
