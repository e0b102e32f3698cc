import { useState, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { Site } from '@/lib/plan/site'
import type { Layer } from '@/lib/protocol/layer'
import type { Marker } from '@/lib/protocol/twin'
import { moveTo, type Aiming } from './camera-moves'
import { LiveMap, MapHint, type MapTouch } from './live-map'
import { CropHandles, MapHandle } from './map-handles'
import type { MapSpot } from './map-space'
import { isDirectors, newMarker } from './markers'
import type { PictureEditor } from './use-picture-editor'

/** More handles than this would bury the map. */
const MOST_MARKER_HANDLES = 30

interface PictureMapProps {
  editor: PictureEditor
  site: Site | undefined
  aspect: number
  /** What a touch does with the camera, if it moves that. */
  aiming: Aiming | undefined
  /** The layer whose settings are open. */
  layer: Layer | undefined
  /** The marker that a touch moves. */
  marker: Marker | undefined
  onPickMarker: (id: Marker['id']) => void
}

/** The map with its handles. A touch moves the camera, a round crop or a marker, as is in hand. */
export function PictureMap(props: PictureMapProps): ReactElement {
  const { editor, site, aspect, aiming, layer, marker, onPickMarker } = props
  const crop = layer?.crop
  const [goal, setGoal] = useState<MapSpot>()

  /** A journey starts only when the finger lifts, since each new one would halt the last. */
  function aim(how: Aiming, spot: MapSpot, isLifted: boolean): void {
    const isLive = how === 'fly' && editor.camera.eye === undefined
    setGoal(isLive || isLifted ? undefined : spot)
    if (isLive !== isLifted) editor.moveCamera(moveTo(spot, how, editor.camera, site))
  }

  function touch(spot: MapSpot, { phase }: MapTouch): void {
    if (aiming) return aim(aiming, spot, phase === 'end')
    if (phase === 'end') return
    if (layer && crop?.type === 'circle') {
      return editor.changeLayer(layer.id, {
        crop: { ...crop, circle: { ...crop.circle, ...spot } },
      })
    }
    // A finger that misses a slice's edge must not drop a marker on the dome.
    if (crop) return
    const moved = marker ? { ...marker, ...spot } : newMarker(spot, editor.markers)
    editor.setMarker(moved)
    onPickMarker(moved.id)
  }

  function handles(): ReactElement | ReactElement[] {
    if (aiming) {
      const { u, v } = goal ?? editor.camera
      // The mark covers the very place where one most often wants to come down.
      const comesDown = aiming !== 'fly' && editor.camera.eye === undefined
      return (
        <MapHandle
          label={editor.camera.eye ? 'Where the camera stands' : 'Where the camera looks'}
          u={u}
          v={v}
          onMove={(spot) => aim(aiming, spot, false)}
          onDrop={() => goal && aim(aiming, goal, true)}
          onClick={() => comesDown && aim('stand', { u, v }, true)}
        />
      )
    }
    if (layer && crop) {
      return <CropHandles crop={crop} onChange={(crop) => editor.changeLayer(layer.id, { crop })} />
    }
    const movable = editor.markers.filter((each) => !isDirectors(each))
    return movable.slice(-MOST_MARKER_HANDLES).map((each) => (
      <MapHandle
        key={JSON.stringify(each.id)}
        label={`Move ${each.id}`}
        u={each.u}
        v={each.v}
        onGrab={() => onPickMarker(each.id)}
        onMove={(spot) => editor.setMarker({ ...each, ...spot })}
        onDelete={() => editor.removeMarker(each.id)}
      >
        <span
          className={classNames(
            'size-6 rounded-full border-2',
            each === marker ? 'border-ink' : 'border-ink/30',
          )}
        />
      </MapHandle>
    ))
  }

  return (
    <div className="flex flex-col gap-1.5">
      <LiveMap picture={editor} site={site} aspect={aspect} onTouch={touch}>
        {handles()}
      </LiveMap>
      <MapHint>
        {hintFor(props)}
        {marker && !aiming && !crop && (
          <button
            type="button"
            onClick={() => editor.removeMarker(marker.id)}
            className="-my-2 cursor-pointer px-2 py-3 font-medium text-glow"
          >
            Remove marker
          </button>
        )}
      </MapHint>
    </div>
  )
}

const AIMING_HINTS: Record<Aiming, string> = {
  fly: 'Touch the map to aim the camera',
  stand: 'Touch the map to stand there',
  walk: 'Touch a street to walk there, or water to sail there',
}

function hintFor({ aiming, layer, marker }: PictureMapProps): string {
  if (aiming) return AIMING_HINTS[aiming]
  if (layer?.crop?.type === 'circle') return 'Touch the map to move the crop, or drag its rim'
  if (layer?.crop) return 'Drag the edges of the crop'
  return marker ? 'Touch the map to move the marker' : 'Touch the map to set a marker'
}
