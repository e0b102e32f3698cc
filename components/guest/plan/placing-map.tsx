// The map that a piece is placed on, by finger, mouse, keyboard or screen reader.
import { Minus, Plus } from 'lucide-react'
import { useLayoutEffect, type ReactElement, type ReactNode } from 'react'
import type { AnswerProps } from '@/components/guest/kinds/kind'
import { useStrings } from '@/components/guest/language/use-strings'
import { PointSliders } from '@/components/guest/map/city-map'
import { useMapGestures } from '@/components/guest/map/gestures'
import type { WindowPoint } from '@/components/guest/map/viewpoint'
import { RoundButton } from '@/components/guest/round-button'
import type { MapPoint } from '@/lib/protocol/answer'
import { NEED_COLOR, NEED_IMPACTS } from '@/lib/protocol/map-detail'
import type { PieceView } from '@/lib/protocol/question-view'
import { focusedOn, NEAREST_PIXEL_M, pointUnder, spotOver } from './camera'
import { useNeedPicture } from './map-ground'
import { BuiltPins, BuiltShapes, PiecePin, pointsOf, REFUSED_COLOR, Shape } from './marks'
import { middleOfPlaced, placedAt, placesOf, sketchOf, spanFor, withEndAt } from './placing'
import { PlanMap } from './plan-map'
import type { PlanMapView } from './use-map-view'
import type { PiecePlacing } from './use-placing'
import { usePlanWords } from './words'

/** In pixels: a finger takes hold of a pin within this reach of a spot this far above its point. */
const GRIP = { reach: 34, above: 20 }
/** A line that the keyboard begins has this length. */
const FIRST_LINE_M = 50
const CENTRE: WindowPoint = { x: 0.5, y: 0.5 }
const ZOOM_BUTTON = 'size-11 border border-line bg-night/85'

/** Whether a tap should zoom in, since the whole map is too coarse to aim this piece on. */
export function isTooFar({ zoom, camera, pane }: PlanMapView, piece: PieceView): boolean {
  return zoom <= 1 && camera.pixelM * Math.min(pane.width, pane.height) > 1.5 * spanFor(piece)
}

interface PlacingMapProps extends Pick<AnswerProps<'build'>, 'question' | 'guest'> {
  piece: PieceView
  placing: PiecePlacing
  view: PlanMapView
  /** What the piece does at its place, or why it cannot stand there. */
  fact?: string
}

export function PlacingMap(props: PlacingMapProps): ReactElement {
  const { question, guest, piece, placing, view, fact } = props
  const { placed, start, preview, refusal, earlier } = placing
  const { camera, pane } = view
  const words = usePlanWords()
  const { zoomIn, zoomOut } = useStrings().map
  const impact = NEED_IMPACTS.find((name) => name === question.impacts?.[0])
  const need = useNeedPicture(impact)
  const ends = start ? [start] : placesOf(placed)
  const earlierPiece = question.pieces.find(({ id }) => id === earlier?.piece)

  useLayoutEffect(() => {
    document.body.toggleAttribute('data-map-beside', true)
    return () => document.body.removeAttribute('data-map-beside')
  }, [])

  function tap(spot: WindowPoint): void {
    const point = pointUnder(camera, pane, spot)
    if (Math.min(point.u, point.v) < 0 || Math.max(point.u, point.v) > 1) return
    const isFar = !start && isTooFar(view, piece)
    if (isFar) view.flyTo(focusedOn({ points: [point], spanM: spanFor(piece) }, pane))
    // A point is placed even so, in case that is the guest's only tap. Half a line would be no answer.
    if (!isFar || !piece.onLine) placing.tap(point)
  }

  function grab(spot: WindowPoint): ((to: WindowPoint) => void) | undefined {
    const [nearest] = placesOf(placed)
      .map((end, index) => {
        const { x, y } = spotOver(camera, pane, end)
        const off = { x: x - spot.x, y: y - spot.y }
        return {
          index,
          off,
          away: Math.hypot(off.x * pane.width, off.y * pane.height - GRIP.above),
        }
      })
      .sort((a, b) => a.away - b.away)
    if (!placed || !nearest || nearest.away > GRIP.reach) return undefined
    const { index, off } = nearest
    return ({ x, y }) =>
      placing.move(
        withEndAt(placed, index, pointUnder(camera, pane, { x: x + off.x, y: y + off.y })),
      )
  }

  const gestures = useMapGestures({ onTap: tap, onMove: view.pan, onGrab: grab })

  /** Centres on the piece, if it is in sight. */
  function zoom(factor: number): void {
    const middle = pointUnder(camera, pane, CENTRE)
    const own = start ?? (placed && middleOfPlaced(placed))
    const { x, y } = spotOver(camera, pane, own ?? middle)
    lookAt(own && Math.min(x, y) >= 0 && Math.max(x, y) <= 1 ? own : middle, factor)
  }

  function lookAt({ u, v }: MapPoint, factor = 1): void {
    view.flyTo({ x: u * pane.widthM, y: v * pane.heightM, pixelM: camera.pixelM / factor })
  }

  const from = start ?? pointUnder(camera, pane, CENTRE)
  const lengthM = Math.min(FIRST_LINE_M, (piece.longestM ?? Infinity) / 2)
  const to = { ...from, u: from.u + lengthM / pane.widthM }
  const sliding = placed ?? placedAt(piece.id, from, piece.onLine ? to : undefined)

  const look = { kind: piece.change.kind, color: piece.color }
  const isReplacing = look.kind !== 'raise' && Boolean(preview?.buildings?.count)
  const shapes = (
    <>
      <BuiltShapes footprints={guest.footprints} map={pane} />
      {earlier && earlierPiece && (
        <Shape
          footprint={sketchOf(earlierPiece, earlier, pane)}
          map={pane}
          stage="placed"
          color={earlierPiece.color}
        />
      )}
      {start && piece.longestM && (
        <Shape
          footprint={{ id: '', kind: look.kind, ...start, radiusM: piece.longestM }}
          map={pane}
          stage="dashed"
          color={piece.color}
        />
      )}
      {placed && (
        <Shape
          footprint={preview?.footprint ?? sketchOf(piece, placed, pane, guest.preview)}
          map={pane}
          stage={refusal ? 'dashed' : 'placed'}
          color={refusal ? REFUSED_COLOR : piece.color}
        />
      )}
      {isReplacing &&
        preview?.buildings?.outlines.map((outline, at) => (
          <polygon
            key={at}
            points={pointsOf(outline, pane)}
            vectorEffect="non-scaling-stroke"
            className="fill-bad/75 stroke-night"
          />
        ))}
    </>
  )

  return (
    <>
      <div className="relative -mx-5 min-h-52 grow-1000 basis-0 border-y border-line bg-panel sideways:fixed sideways:inset-y-0 sideways:right-0 sideways:mx-0 sideways:w-[54%] sideways:border-y-0">
        <PlanMap
          view={view}
          need={need}
          shapes={shapes}
          className="cursor-crosshair touch-none"
          {...gestures}
        >
          <BuiltPins footprints={guest.footprints} view={view} />
          {earlier && earlierPiece && (
            <PiecePin
              view={view}
              point={middleOfPlaced(earlier)}
              kind={earlierPiece.change.kind}
              color={earlierPiece.color}
              isSmall
            />
          )}
          {ends.map((end, at) => (
            <PiecePin key={at} view={view} point={end} isRefused={Boolean(refusal)} {...look} />
          ))}
        </PlanMap>
        <div className="pointer-events-none absolute inset-x-2 top-2 flex flex-wrap items-start justify-center gap-1">
          {fact && (
            <MapKey color={isReplacing || refusal ? REFUSED_COLOR : undefined}>{fact}</MapKey>
          )}
          {impact &&
            need &&
            (ends.length === 0 || view.zoom <= 1) &&
            guest.show?.impacts?.[impact] && (
              <MapKey color={NEED_COLOR}>
                {guest.footprints.length > 0
                  ? words.needBefore(words.need[impact])
                  : words.need[impact]}
              </MapKey>
            )}
        </div>
        <div className="absolute right-2 bottom-2 grid gap-1.5">
          <RoundButton
            icon={Plus}
            label={zoomIn}
            spent={camera.pixelM <= NEAREST_PIXEL_M}
            className={ZOOM_BUTTON}
            onPress={() => zoom(2)}
          />
          <RoundButton
            icon={Minus}
            label={zoomOut}
            spent={view.zoom <= 1}
            className={ZOOM_BUTTON}
            onPress={() => zoom(0.5)}
          />
        </div>
      </div>
      {placesOf(sliding).map((end, at) => (
        <PointSliders
          key={at}
          point={end}
          steps={100 * 2 ** Math.floor(Math.log2(Math.max(1, view.zoom)))}
          name={piece.onLine ? words.ends[at] : undefined}
          onChange={(point) => {
            placing.move(withEndAt(sliding, at, point))
            lookAt(point)
          }}
        />
      ))}
    </>
  )
}

function MapKey({ color, children }: { color?: string; children: ReactNode }): ReactElement {
  return (
    <p className="flex items-center gap-2 rounded-2xl border border-line bg-night/90 px-3 py-1 text-[length:min(0.8125rem,5.5vw)] leading-snug font-medium">
      {color && (
        <span style={{ backgroundColor: color }} className="size-2.5 shrink-0 rounded-xs" />
      )}
      {children}
    </p>
  )
}
