import { Minus, Plus } from 'lucide-react'
import { useEffect, useEffectEvent, useRef, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { LiveMap, MapHint, type MapTouch } from '@/components/presenter/picture/live-map'
import { MapHandle } from '@/components/presenter/picture/map-handles'
import { share, spotAt } from '@/components/presenter/picture/map-space'
import { MOST_ZOOM, viewOn } from '@/components/presenter/picture/map-view'
import type { PictureEditor } from '@/components/presenter/picture/use-picture-editor'
import { TYPING } from '@/components/presenter/stage/use-clicker'
import { distance } from '@/lib/geometry/point'
import { middleOf } from '@/lib/plan/drawing'
import type { MapPair, MapPoint } from '@/lib/protocol/answer'
import type { Change } from '@/lib/protocol/plan'
import { CHANGE_KINDS } from './change-kinds'
import { changeNear, shifted } from './touching'
import type { PlanTool } from './use-plan-tool'

/** How near a finger must come to a change, and how far it may slip without moving anything. */
const REACH_PX = 22
const SLIP_PX = 7
/** Of an arrow key, in widths of what is in view. */
const NUDGE = 0.004
/** A longer line has handles only at its ends. */
const MOST_LINE_HANDLES = 8

interface BuildMapProps {
  editor: PictureEditor
  tool: PlanTool
  aspect: number
}

interface Drag {
  from: MapPoint
  /** As it was when the finger came down. Without one, the finger moves the map. */
  change: Change | undefined
  /** The finger holds the end of a new line. */
  isDrawing?: boolean
  hasMoved?: boolean
}

const pairOf = ({ u, v }: MapPoint): MapPair => [u, v]

/** The map while the plan is in hand. A touch builds, or else selects and drags. */
export function BuildMap({ editor, tool, aspect }: BuildMapProps): ReactElement {
  const { kind, stroke, selected, view, survey } = tool
  const drag = useRef<Drag>(undefined)
  const frame = useRef<HTMLDivElement>(null)
  usePlanKeys(tool, () => frame.current)

  function touch(spot: MapPoint, { phase, widthPx }: MapTouch): void {
    if (!survey) return
    const { site } = survey
    const metresAPixel = site.widthM / widthPx
    const isAway = (from: MapPoint, pixels: number): boolean =>
      distance(site.toMetres(from), site.toMetres(spot)) > pixels * metresAPixel

    if (kind && CHANGE_KINDS[kind].onLine) {
      const [first] = stroke ?? [spot]
      if (phase === 'start') drag.current = undefined
      // Either a second touch ends the line, or a finger that has drawn it lifts.
      const isEnd =
        phase === 'start' ? isAway(first, SLIP_PX) : phase === 'end' && isAway(first, REACH_PX)
      if (!isEnd) return tool.setStroke([first, phase === 'move' ? spot : first])
      const change = tool.build({ line: [pairOf(first), pairOf(spot)] })
      drag.current = { from: spot, change, isDrawing: true }
      return
    }
    if (phase === 'start') {
      const change = kind
        ? tool.build(spot)
        : changeNear(editor.plan, site, spot, REACH_PX * metresAPixel)
      drag.current = { from: spot, change }
      if (change) tool.select(change)
      return
    }

    const held = drag.current
    if (!held) return
    held.hasMoved ||= isAway(held.from, SLIP_PX)
    const { from, change, isDrawing, hasMoved } = held
    if (phase === 'end') {
      if (!change && !hasMoved) tool.select(undefined)
    } else if (hasMoved && !change) {
      tool.setView(viewOn({ u: view.u + from.u - spot.u, v: view.v + from.v - spot.v }, view.zoom))
    } else if (hasMoved && change && change.id === selected?.id) {
      const drawn = isDrawing && 'line' in change && { line: change.line.with(-1, pairOf(spot)) }
      tool.update(selected, drawn || shifted(change, spot.u - from.u, spot.v - from.v))
    }
  }

  function zoom(factor: number): void {
    const site = survey?.site
    const middle = selected && site ? site.toMap(middleOf(selected, site)) : view
    tool.setView(viewOn(middle, view.zoom * factor))
  }

  return (
    <div ref={frame} className="flex flex-col gap-1.5">
      <LiveMap
        picture={editor}
        site={survey?.site}
        aspect={aspect}
        view={view}
        selected={selected?.id}
        onTouch={touch}
      >
        {stroke && <Stroke ends={stroke} />}
        {selected && (
          <ChangeHandles key={`${selected.id} ${tool.visit}`} change={selected} tool={tool} />
        )}
      </LiveMap>
      <MapHint>
        <span role="status" className="min-w-0 flex-1 truncate">
          {hintFor(tool, editor.plan.length)}
        </span>
        <span className="-me-2 mt-2 flex *:h-9">
          <IconButton
            icon={Minus}
            label="Zoom out"
            disabled={view.zoom === 1}
            onClick={() => zoom(1 / 2)}
          />
          <IconButton
            icon={Plus}
            label="Zoom in"
            disabled={view.zoom === MOST_ZOOM}
            onClick={() => zoom(2)}
          />
        </span>
      </MapHint>
    </div>
  )
}

function hintFor({ survey, kind, stroke, selected, view }: PlanTool, changes: number): string {
  if (!survey) return 'Fetching the city’s streets…'
  if (stroke) return 'Now touch where it ends'
  if (kind) return CHANGE_KINDS[kind].onLine ? 'Touch where it starts' : 'Touch the map to build'
  if (selected) return 'line' in selected ? 'Drag it, or one of its ends' : 'Drag it to move it'
  if (view.zoom > 1) return 'Drag the map, or touch a change'
  return changes > 0 ? 'Touch a change to select it' : 'Nothing has been built yet'
}

function Stroke({ ends: [from, to] }: { ends: [MapPoint, MapPoint] }): ReactElement {
  const [x1, y1, x2, y2] = [from.u, from.v, to.u, to.v].map(share)
  return (
    <svg aria-hidden className="pointer-events-none absolute inset-0 size-full">
      <line {...{ x1, y1, x2, y2 }} strokeDasharray="5 4" className="stroke-ink stroke-2" />
      <circle cx={x1} cy={y1} r={6} className="fill-glow stroke-night stroke-2" />
    </svg>
  )
}

function ChangeHandles({ change, tool }: { change: Change; tool: PlanTool }): ReactElement {
  const name = CHANGE_KINDS[change.kind].name
  const step = NUDGE / tool.view.zoom
  if (!('line' in change)) {
    return (
      <MapHandle
        label={`Move ${name}`}
        {...spotAt(change.u, change.v)}
        step={step}
        autoFocus={tool.visit > 0}
        onMove={(spot) => tool.update(change, { ...spot })}
      >
        <span className="size-8 rounded-full border-2 border-dotted border-ink/80" />
      </MapHandle>
    )
  }

  const { line } = change
  const last = line.length - 1
  const hasHandle = (at: number): boolean => line.length <= MOST_LINE_HANDLES || at % last === 0
  return (
    <>
      {line.map(
        ([u, v], at) =>
          hasHandle(at) && (
            <MapHandle
              key={at}
              label={`${at === 0 ? 'Start' : at === last ? 'End' : `Bend ${at}`} of the ${name.toLowerCase()}`}
              u={u}
              v={v}
              step={step}
              autoFocus={tool.visit > 0 && at === 0}
              onMove={(spot) => tool.update(change, { line: line.with(at, pairOf(spot)) })}
            />
          ),
      )}
    </>
  )
}

/** They work wherever the focus is, since a touch on the map leaves it nowhere. */
function usePlanKeys(tool: PlanTool, mapElement: () => Element | null): void {
  const press = useEffectEvent((event: KeyboardEvent) => {
    const { key, target, ctrlKey, metaKey, shiftKey } = event
    const dialog = [...document.querySelectorAll('dialog[open]')].at(-1)
    const isTyping = target instanceof Element && target.matches(TYPING)
    if (isTyping || (dialog && !dialog.contains(mapElement()))) return

    if ((ctrlKey || metaKey) && !shiftKey && key.toLowerCase() === 'z') tool.undo()
    else if ((key === 'Delete' || key === 'Backspace') && tool.selected) tool.remove(tool.selected)
    else if (key === 'Escape' && (tool.kind || tool.selected)) tool.pickKind(null)
    else return
    event.preventDefault()
    // The editor behind a dialog has an undo of its own.
    event.stopPropagation()
  })

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => press(event)
    window.addEventListener('keydown', listener, true)
    return () => window.removeEventListener('keydown', listener, true)
  }, [])
}
