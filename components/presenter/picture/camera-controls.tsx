import type { ReactElement } from 'react'
import { Segments, Slider } from '@/components/presenter/controls/inputs'
import { Button } from '@/components/ui/button'
import type { Camera, CameraMove } from '@/lib/protocol/camera'
import { INITIAL_TWIN } from '@/lib/twin/state'
import { backUp, STREET_EYE_M, type Aiming } from './camera-moves'
import { bearing, describeLength } from './map-space'
import type { PictureEditor } from './use-picture-editor'

const FASTEST_ORBIT = 6
const HIGHEST_EYE_M = 200
const FROM_ABOVE = { ...INITIAL_TWIN.camera, span: 0.9, heading: 0, pitch: 90 }

const AIMINGS: { value: Aiming; text: string }[] = [
  { value: 'fly', text: 'Fly over' },
  { value: 'stand', text: 'Stand there' },
  { value: 'walk', text: 'Walk there' },
]

interface CameraControlsProps {
  editor: PictureEditor
  widthM: number | undefined
  aiming: Aiming
  onAiming: (aiming: Aiming) => void
}

export function CameraControls(props: CameraControlsProps): ReactElement {
  const { editor, widthM, aiming, onAiming } = props
  const { camera, moveCamera } = editor
  const { eye, orbit } = camera
  const heading = Math.round(bearing(camera.heading)) % 360

  function fly(move: CameraMove): void {
    onAiming('fly')
    moveCamera(move)
  }

  return (
    <div className="flex flex-col gap-2">
      <Segments label="What a touch does" choices={AIMINGS} current={aiming} onPick={onAiming} />
      <div>
        {eye === undefined ? (
          <AirSliders camera={camera} widthM={widthM} onMove={moveCamera} />
        ) : (
          <StreetSliders camera={camera} onMove={moveCamera} />
        )}
        <Slider
          label="Heading"
          value={heading}
          max={359}
          step={1}
          text={`${heading}°`}
          onChange={(heading) => moveCamera({ heading })}
        />
        <Slider
          label={eye === undefined ? 'Orbit' : 'Turn'}
          value={orbit}
          min={-FASTEST_ORBIT}
          max={FASTEST_ORBIT}
          step={0.5}
          text={orbit === 0 ? 'Still' : `${orbit}°/s`}
          onChange={(orbit) => moveCamera({ orbit })}
        />
      </div>
      <div className="flex gap-2 *:flex-1 *:px-2">
        {eye !== undefined && <Button onClick={() => fly(backUp(camera))}>Back up</Button>}
        <Button onClick={() => fly(INITIAL_TWIN.camera)}>Home view</Button>
        <Button onClick={() => fly(FROM_ABOVE)}>From above</Button>
      </div>
    </div>
  )
}

interface CameraSlidersProps {
  camera: Camera
  widthM?: number | undefined
  onMove: (move: CameraMove) => void
}

function AirSliders({ camera, widthM, onMove }: CameraSlidersProps): ReactElement {
  const { distance, pitch, dome } = camera
  const span = distance && widthM ? distance / widthM : camera.span
  // The dome keeps the scene's framing, but follows the slider's pitch.
  const framing = { ...(dome && { dome }) }
  const pitched = { ...(dome && { dome: { scale: dome.scale, altitude: dome.altitude } }) }
  return (
    <>
      <Slider
        label="Distance"
        value={Math.log2(span)}
        min={-5}
        max={1}
        step={0.05}
        text={describeLength(span, widthM)}
        onChange={(power) => onMove({ span: Number((2 ** power).toPrecision(3)), ...framing })}
      />
      <Slider
        label="Pitch"
        value={pitch}
        max={90}
        step={1}
        text={`${Math.round(pitch)}°`}
        onChange={(pitch) => onMove({ pitch, ...pitched })}
      />
    </>
  )
}

function StreetSliders({ camera, onMove }: CameraSlidersProps): ReactElement {
  const { eye = STREET_EYE_M, lookUp = 0 } = camera
  return (
    <>
      <Slider
        label="Height"
        value={Math.log2(eye / STREET_EYE_M)}
        max={Math.log2(HIGHEST_EYE_M / STREET_EYE_M)}
        step={0.1}
        text={`${eye} m`}
        onChange={(power) => onMove({ eye: Number((STREET_EYE_M * 2 ** power).toPrecision(2)) })}
      />
      <Slider
        label="Look up"
        value={lookUp}
        max={60}
        step={1}
        text={`${lookUp}°`}
        onChange={(lookUp) => onMove({ lookUp })}
      />
    </>
  )
}
