import type { ReactElement } from 'react'
import { Slider } from '@/components/presenter/controls/inputs'
import { Button } from '@/components/ui/button'
import type { Camera } from '@/lib/protocol/camera'
import { INITIAL_TWIN } from '@/lib/twin/state'
import { bearing, describeLength } from './map-space'
import type { PictureEditor } from './use-picture-editor'

const FASTEST_ORBIT = 6
const HOME: Pick<Camera, 'u' | 'v' | 'span' | 'heading' | 'pitch' | 'orbit'> = INITIAL_TWIN.camera
const FROM_ABOVE = { ...HOME, span: 0.9, heading: 0, pitch: 90 }

interface CameraControlsProps {
  editor: PictureEditor
  widthM: number | undefined
}

export function CameraControls({
  editor: { camera, moveCamera },
  widthM,
}: CameraControlsProps): ReactElement {
  const { distance, pitch, orbit } = camera
  const span = distance && widthM ? distance / widthM : camera.span
  const heading = Math.round(bearing(camera.heading)) % 360

  return (
    <div className="flex flex-col gap-2">
      <div>
        <Slider
          label="Distance"
          value={Math.log2(span)}
          min={-5}
          max={1}
          step={0.05}
          text={describeLength(span, widthM)}
          onChange={(power) => moveCamera({ span: Number((2 ** power).toPrecision(3)) })}
        />
        <Slider
          label="Heading"
          value={heading}
          max={359}
          step={1}
          text={`${heading}°`}
          onChange={(heading) => moveCamera({ heading })}
        />
        <Slider
          label="Pitch"
          value={pitch}
          max={90}
          step={1}
          text={`${Math.round(pitch)}°`}
          onChange={(pitch) => moveCamera({ pitch })}
        />
        <Slider
          label="Orbit"
          value={orbit}
          min={-FASTEST_ORBIT}
          max={FASTEST_ORBIT}
          step={0.5}
          text={orbit === 0 ? 'Still' : `${orbit}°/s`}
          onChange={(orbit) => moveCamera({ orbit })}
        />
      </div>
      <div className="grid grid-cols-2 gap-2 *:px-2">
        <Button onClick={() => moveCamera(HOME)}>Home view</Button>
        <Button onClick={() => moveCamera(FROM_ABOVE)}>From above</Button>
      </div>
    </div>
  )
}
