import { Route, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Segments } from '@/components/presenter/controls/inputs'
import { Sheet } from '@/components/presenter/controls/sheet'
import { NumberField, SelectField } from '@/components/presenter/editor/form/fields'
import {
  field,
  items,
  narrowed,
  useForm,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { STREET_EYE_M } from '@/components/presenter/picture/camera-moves'
import { LiveMap, MapHint } from '@/components/presenter/picture/live-map'
import { MapHandle } from '@/components/presenter/picture/map-handles'
import type { MapSpot } from '@/components/presenter/picture/map-space'
import { Button } from '@/components/ui/button'
import { requestsIn } from '@/lib/authoring/look'
import { valueAt } from '@/lib/authoring/values'
import { MAX_VIA, type CameraMove } from '@/lib/protocol/camera'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { DomeFields } from './camera-look-field'

const PLACES = [
  { value: 'air', text: 'In the air' },
  { value: 'ground', text: 'On the ground' },
] as const

const WAYS = [
  { value: '', text: 'Through the air' },
  { value: 'streets', text: 'Along the streets' },
  { value: 'river', text: 'Along the water' },
] as const

type PathPart = 'end' | 'via' | 'from'

const PATH_PARTS: { value: PathPart; text: string }[] = [
  { value: 'end', text: 'Set the end' },
  { value: 'via', text: 'Add a place on the way' },
  { value: 'from', text: 'Set the start' },
]

const PATH_HINTS: Record<PathPart, string> = {
  end: 'Touch the map where the camera should end',
  via: 'Touch each place that it should pass, in order',
  from: 'Touch the map where it should set out',
}

/** A scene's own camera cue: where it ends, how it gets there, and the places that it passes. */
export function CameraCueField({ cues }: { cues: Binding<unknown[]> }): ReactElement {
  const [isOpen, setOpen] = useState(false)
  const found = cues.value.findLastIndex((cue) => valueAt(cue, ['type']) === 'CameraRequest')
  const index = found < 0 ? cues.value.length : found
  // A cue with a mistake in it must stay open to mending, so it is not parsed.
  const move: Binding<CameraMove> = {
    value: cues.value[index] ?? {},
    path: [...cues.path, index],
    set: (fields, typedAt) =>
      cues.set(cues.value.toSpliced(index, 1, { type: 'CameraRequest', ...fields }), typedAt),
  }

  return (
    <>
      <Button aria-haspopup="dialog" onClick={() => setOpen(true)} className="-mt-2 @sm:self-start">
        <Route className="size-4" />
        Camera and path
      </Button>
      {isOpen && (
        <Sheet
          title="Camera and path"
          subtitle="Where the camera goes when this scene starts."
          className="w-6xl"
          footer={
            <Button tone="primary" onClick={() => setOpen(false)}>
              Done
            </Button>
          }
          onClose={() => setOpen(false)}
        >
          <div className="grid items-start gap-x-6 gap-y-3 lg:grid-cols-[1fr_26rem]">
            <PathMap move={move} cues={cues.value} />
            <div className="flex flex-col gap-4">
              <WayFields move={move} />
              <EndFields move={move} />
              <ViaRows move={move} />
            </div>
          </div>
        </Sheet>
      )}
    </>
  )
}

function WayFields({ move }: { move: Binding<CameraMove> }): ReactElement {
  const { value, path, set } = move
  const ends: Record<'air' | 'ground', CameraMove> = {
    // A `pitch` is what takes a standing camera up.
    air: { eye: undefined, lookUp: undefined, standOff: undefined, pitch: value.pitch ?? 40 },
    ground: { eye: STREET_EYE_M },
  }
  return (
    <div className="grid grid-cols-2 gap-3">
      <SelectField
        label="It ends"
        choices={PLACES}
        current={value.eye === undefined ? 'air' : 'ground'}
        onPick={(place) => set({ ...value, ...ends[place] })}
      />
      <SelectField
        label="It gets there"
        path={[...path, 'along']}
        choices={WAYS}
        current={value.along ?? ''}
        onPick={(way) =>
          set({ ...value, along: way || undefined, from: way ? value.from : undefined })
        }
      />
    </div>
  )
}

function PathMap({ move, cues }: { move: Binding<CameraMove>; cues: unknown[] }): ReactElement {
  const { city } = useForm()
  const [picked, setPicked] = useState<PathPart>('end')
  const { value, path, set } = move
  const { from, along } = value
  const via = viaOf(move)
  const picture = applyRequests(INITIAL_TWIN, requestsIn(cues))
  const parts = PATH_PARTS.filter((each) => along || each.value !== 'from')
  const part = parts.some((each) => each.value === picked) ? picked : 'end'

  function place(spot: MapSpot): void {
    if (part === 'end') set({ ...value, ...spot })
    else if (part === 'from') set({ ...value, from: spot })
    else if (via.value.length < MAX_VIA) via.set([...via.value, spot])
  }

  return (
    <div className="flex flex-col gap-2 [--map-height:max(14rem,min(32rem,100dvh-21rem))] lg:sticky lg:top-0">
      <Segments label="What a touch does" choices={parts} current={part} onPick={setPicked} />
      <LiveMap
        picture={picture}
        site={undefined}
        aspect={city ? city.widthM / city.heightM : 4 / 3}
        onTouch={(spot, { phase }) => phase === 'end' && place(spot)}
      >
        {from && (
          <MapHandle
            label="The start"
            {...from}
            onMove={(spot) => set({ ...value, from: spot }, path)}
            onDelete={() => set({ ...value, from: undefined })}
          />
        )}
        {items(via).map((stop, at) => (
          <MapHandle
            key={at}
            label={`Place ${at + 1}`}
            u={stop.value.u}
            v={stop.value.v}
            onMove={(spot) => stop.set({ ...stop.value, ...spot }, stop.path)}
            onDelete={() => via.set(via.value.toSpliced(at, 1))}
          >
            <span className="grid size-6 place-items-center rounded-full bg-ink text-xs font-semibold text-night">
              {at + 1}
            </span>
          </MapHandle>
        ))}
        <MapHandle
          label="The end"
          u={picture.camera.u}
          v={picture.camera.v}
          onMove={(spot) => set({ ...value, ...spot }, path)}
        />
      </LiveMap>
      <MapHint>{PATH_HINTS[part]}</MapHint>
    </div>
  )
}

function viaOf(move: Binding<CameraMove>): Binding<NonNullable<CameraMove['via']>> {
  const { value, path, set } = field(move, 'via')
  return {
    value: Array.isArray(value) ? value.filter(Boolean) : [],
    path,
    set: (stops, typedAt) => set(stops.length > 0 ? stops : undefined, typedAt),
  }
}

function ViaRows({ move }: { move: Binding<CameraMove> }): ReactElement[] {
  const via = viaOf(move)
  return items(via).map((stop, at) => (
    <div key={at} className="flex items-end gap-2">
      {move.value.along ? (
        <span className="flex-1 self-center text-sm text-muted">Place {at + 1}</span>
      ) : (
        <NumberField
          label={`Height at place ${at + 1}, m`}
          whenEmpty="80"
          className="flex-1"
          number={field(stop, 'eye')}
        />
      )}
      <IconButton
        icon={X}
        label={`Remove place ${at + 1}`}
        onClick={() => via.set(via.value.toSpliced(at, 1))}
      />
    </div>
  ))
}

function EndFields({ move }: { move: Binding<CameraMove> }): ReactElement {
  const { eye, distance } = move.value
  return (
    <div className="grid grid-cols-3 items-end gap-3">
      <NumberField label="Heading, °" whenEmpty="Same" number={field(move, 'heading')} />
      <NumberField label="Orbit, °/s" whenEmpty="Same" number={field(move, 'orbit')} />
      <NumberField label="Flight, s" whenEmpty="Gentle" number={field(move, 'seconds')} />
      {eye === undefined ? (
        <>
          <NumberField label="Pitch, °" whenEmpty="Same" number={field(move, 'pitch')} />
          <NumberField label="Distance, m" whenEmpty="By map" number={field(move, 'distance')} />
          <NumberField
            label="Or in map widths"
            whenEmpty={distance ? 'Unused' : 'Same'}
            number={field(move, 'span')}
          />
          <DomeFields dome={field(move, 'dome')} />
        </>
      ) : (
        <>
          <NumberField label="Height, m" number={narrowed(field(move, 'eye'), eye)} />
          <NumberField label="Look up, °" whenEmpty="0" number={field(move, 'lookUp')} />
          <NumberField label="Stand back, m" whenEmpty="0" number={field(move, 'standOff')} />
        </>
      )}
    </div>
  )
}
