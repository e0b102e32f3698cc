import { useState, type ReactElement } from 'react'
import { Receipt, type AnswerProps } from '@/components/guest/kinds/kind'
import { useStrings } from '@/components/guest/language/use-strings'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { MapExtent } from './camera'
import { PiecePicker } from './piece-picker'
import { lengthOf, middleOfPlaced, placesOf, regionOf, spanFor } from './placing'
import { isTooFar, PlacingMap } from './placing-map'
import { useMapView } from './use-map-view'
import { usePlacing, type PiecePlacing } from './use-placing'
import { isSitingRefusal, usePlanWords, type PlanWords } from './words'

export function BuildAnswer(props: AnswerProps<'build'>): ReactElement {
  const { question, guest } = props
  const words = usePlanWords()
  const placing = usePlacing(props)
  const { piece, placed, refusal, progress } = placing
  // After a reload, the map opens where the piece is.
  const [focus] = useState(() => ({ points: placesOf(placed), spanM: piece ? spanFor(piece) : 0 }))
  const view = useMapView(question.map, focus)
  const fact = useFact(placing, question.map)

  const reason = refusal && (isSitingRefusal(refusal) ? words.refusals[refusal] : words.refused)
  const hint = hintFor(placing, piece !== undefined && isTooFar(view, piece), words)
  const spoken = piece &&
    placed && [inReaderLanguage(piece.label), words.regions[regionOf(middleOfPlaced(placed))], fact]
  return (
    <>
      <PiecePicker pieces={question.pieces} picked={piece} onPick={placing.pick} />
      {piece && <PlacingMap {...{ question, guest, piece, placing, view }} fact={fact ?? reason} />}
      <Receipt
        progress={progress}
        hint={placed || placing.start ? hint : [props.hint, hint].filter(Boolean).join(' ')}
        note={hint}
        refusal={reason}
        spoken={spoken ? `${spoken.filter(Boolean).join('. ')}.` : undefined}
      />
    </>
  )
}

/** What to do next. */
function hintFor(placing: PiecePlacing, isFar: boolean, { hints }: PlanWords): string {
  const { piece, placed, start, refusal, earlier } = placing
  if (!piece) return hints.pick
  if (refusal && earlier) return hints.earlier
  if (piece.onLine && placed) return hints.moveLine
  if (piece.onLine) return start ? hints.end : isFar ? hints.zoom : hints.start
  return refusal ? hints.elsewhere : placed ? hints.movePoint : hints.point
}

/** These take the place of what stood there. */
const REPLACING = ['building', 'clear', 'park', 'pond']

/** What the piece does at its place, as far as is known. */
function useFact(
  { piece, placed, start, preview, refusal }: PiecePlacing,
  map: MapExtent,
): string | undefined {
  const words = usePlanWords()
  const { number } = useStrings()
  if (!piece) return undefined
  const { longestM, change } = piece
  if (longestM && (start || refusal === 'too-long')) return words.longest(number(longestM))
  if (!placed || refusal) return undefined
  if (piece.onLine) return words.long(number(Math.round(lengthOf(placed, map))))

  const count = preview?.buildings?.count
  if (count === undefined) return undefined
  if (change.kind === 'raise') return words.raises(number(change.heightM ?? 0))
  if (count > 0) return words.replaces(count)
  return REPLACING.includes(change.kind) ? words.replacesNone : undefined
}
