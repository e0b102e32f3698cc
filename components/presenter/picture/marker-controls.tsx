import { MapPinPlus, Trash2 } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { Slider } from '@/components/presenter/controls/inputs'
import { Button } from '@/components/ui/button'
import type { Marker } from '@/lib/protocol/twin'
import { mapShare } from '@/lib/protocol/units'
import { ColorChoice } from './color-choice'
import { describeLength, spotAt } from './map-space'
import { isDirectors, MARKER_COLOR, newMarker } from './markers'
import type { PictureEditor } from './use-picture-editor'

interface MarkerControlsProps {
  editor: PictureEditor
  widthM: number | undefined
  marker: Marker | undefined
  onPick: (id: Marker['id']) => void
}

export function MarkerControls(props: MarkerControlsProps): ReactElement {
  const { editor, widthM, marker, onPick } = props
  const own = editor.markers.filter((each) => !isDirectors(each))

  function add(): void {
    const added = newMarker(spotAt(editor.camera.u, editor.camera.v), editor.markers)
    editor.setMarker(added)
    onPick(added.id)
  }

  return (
    <div className="flex flex-col gap-2">
      {marker ? (
        <div>
          <Slider
            label="Radius"
            value={marker.radius}
            min={0.005}
            max={0.2}
            step={0.005}
            text={describeLength(marker.radius, widthM)}
            onChange={(radius) => editor.setMarker({ ...marker, radius: mapShare(radius) })}
          />
          <ColorChoice
            current={marker.color ?? MARKER_COLOR}
            onPick={(color) => editor.setMarker({ ...marker, color })}
          />
        </div>
      ) : (
        <Hint>A marker points out a place on the dome. Touch one on the map to change it.</Hint>
      )}
      <div className="grid grid-cols-2 gap-2 *:px-2">
        <Button onClick={add}>
          <MapPinPlus className="size-4" />
          Add a marker
        </Button>
        <Button
          disabled={own.length === 0}
          onClick={() => own.forEach(({ id }) => editor.removeMarker(id))}
        >
          <Trash2 className="size-4" />
          Remove all
        </Button>
      </div>
    </div>
  )
}
