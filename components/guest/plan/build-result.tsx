import { Check } from 'lucide-react'
import type { ReactElement } from 'react'
import { Headline, placedIn, type ResultProps } from '@/components/guest/kinds/kind'
import { useStrings } from '@/components/guest/language/use-strings'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { MapPoint } from '@/lib/protocol/answer'
import type { BuiltView, OwnPiece } from '@/lib/protocol/plan-view'
import type { PieceView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { MapExtent } from './camera'
import { BuiltShapes, PiecePin, Shape } from './marks'
import { middleOfPlaced, placesOf, regionOf, sketchOf, spanFor } from './placing'
import { PlanMap } from './plan-map'
import { useMapView } from './use-map-view'
import { usePlanWords } from './words'

/** More kinds of piece than this make too long a headline. */
const MOST_NAMED = 3

export function BuildResult(props: ResultProps<'build'>): ReactElement {
  const { question, answer, own, footprints } = props
  const words = usePlanWords()
  const { result } = useStrings()
  const title = useTitle(question)
  const { map, pieces } = question
  const built = question.built ?? []
  const placed = placedIn(answer)
  const fate = own?.piece?.round === question.round ? own.piece : undefined
  const pieceOf = (of: { piece: string } | null): PieceView | undefined =>
    pieces.find(({ id }) => id === of?.piece)
  const ownPiece = pieceOf(placed)
  const hasOwnPin = !built.some(({ id }) => id === fate?.built)

  const view = useMapView(map, {
    points: [
      ...built.flatMap((change) => extentOf(change, map)),
      ...(hasOwnPin ? placesOf(placed) : []),
    ],
    spanM: Math.max(0, ...built.flatMap((change) => pieceOf(change) ?? []).map(spanFor)),
  })
  const shapes = (
    <>
      <BuiltShapes footprints={footprints} map={map} />
      {placed && ownPiece && fate && !footprints.some(({ id }) => id === fate.built) && (
        <Shape
          footprint={sketchOf(ownPiece, placed, map)}
          map={map}
          stage={fate.built ? 'built' : 'dashed'}
          color={ownPiece.color}
        />
      )}
    </>
  )

  return (
    <>
      <Headline
        eyebrow={built.length > 0 ? words.built : result.closed}
        title={title}
        prompt={question.prompt}
      />
      {placed && fate && <Fate fate={fate} />}
      <div className="relative -mx-5 h-64 shrink-0 border-y border-line bg-panel short:h-52">
        <PlanMap view={view} shapes={shapes}>
          {placed && ownPiece && hasOwnPin && (
            <PiecePin
              view={view}
              point={middleOfPlaced(placed)}
              kind={ownPiece.change.kind}
              color={ownPiece.color}
              label={words.own}
              isSmall
            />
          )}
          {[...built].reverse().map((change) => (
            <PiecePin
              key={change.id}
              view={view}
              point={middleOfBuilt(change)}
              kind={change.kind}
              color={pieceOf(change)?.color}
              label={change.id === fate?.built ? words.own : undefined}
            />
          ))}
        </PlanMap>
      </div>
      <ul className="sr-only">
        {built.map((change) => (
          <li key={change.id}>
            {inReaderLanguage(pieceOf(change)?.label ?? '')}.{' '}
            {words.regions[regionOf(middleOfBuilt(change))]}.
          </li>
        ))}
      </ul>
    </>
  )
}

function middleOfBuilt({ u = 0, v = 0, line = [] }: BuiltView): MapPoint {
  const [first, last] = [line[0], line.at(-1)]
  return first && last ? middleOfPlaced({ piece: '', line: [first, last] }) : { u, v }
}

/** Points whose box holds it, as near as matters for framing it. */
function extentOf(change: BuiltView, { widthM, heightM }: MapExtent): MapPoint[] {
  const { u = 0, v = 0, radiusM = 0, line } = change
  if (line) return line.map(([east, south]) => ({ u: east, v: south }))
  return [-radiusM, radiusM].map((metres) => ({ u: u + metres / widthM, v: v + metres / heightM }))
}

function useTitle({ pieces, built, builtCount }: QuestionViewOf<'build'>): string {
  const words = usePlanWords()
  const { number } = useStrings()
  if (!built?.length || !builtCount) return words.nothingBuilt
  const names = pieces.flatMap(({ id, label }) => {
    const count = built.filter(({ piece }) => piece === id).length
    return count > 0 ? inReaderLanguage(label) + (count > 1 ? `\u00a0×\u00a0${count}` : '') : []
  })
  const isBrief = builtCount === built.length && names.length <= MOST_NAMED
  return isBrief ? names.join('\n') : words.count(number(builtCount))
}

function Fate({ fate: { built, support } }: { fate: OwnPiece }): ReactElement {
  const words = usePlanWords()
  return (
    <div role="status" className="flex flex-wrap items-center gap-x-2">
      <p
        className={classNames(
          'flex items-center gap-1.5 font-medium',
          built !== null && 'text-good',
        )}
      >
        {built && <Check className="size-4.5 shrink-0 animate-pop" strokeWidth={3} />}
        {built ? words.ownBuilt : words.ownNotBuilt}
      </p>
      {support !== null && support > 1 && (
        <p className="text-sm text-muted">{words.others(support - 1)}</p>
      )}
    </div>
  )
}
