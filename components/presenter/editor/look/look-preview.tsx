import type { ReactElement } from 'react'
import { useForm } from '@/components/presenter/editor/form/form-context'
import { MapLayer } from '@/components/presenter/picture/map-layer'
import { CameraMark, MarkerDisc } from '@/components/presenter/picture/map-marks'
import { useStill } from '@/components/presenter/picture/use-still'
import { requestsIn } from '@/lib/authoring/look'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'

/** A map of what these cues put on the city. */
export function LookPreview({ cues }: { cues: unknown[] }): ReactElement {
  const { city } = useForm()
  const basemap = useStill({ raster: 'basemap' })
  const requests = requestsIn(cues)
  const { layers, markers, camera } = applyRequests(INITIAL_TWIN, requests)

  return (
    <div
      aria-hidden
      className="@container relative w-full shrink-0 overflow-hidden rounded-xl bg-night ring-1 ring-line"
      style={{ aspectRatio: city ? city.widthM / city.heightM : 4 / 3 }}
    >
      {basemap && <img src={basemap} alt="" className="absolute size-full" />}
      {layers.map((layer) => (
        <MapLayer key={layer.id} layer={layer} />
      ))}
      {markers.map((marker) => (
        <MarkerDisc key={JSON.stringify(marker.id)} marker={marker} />
      ))}
      {requests.some(({ type }) => type === 'CameraRequest') && <CameraMark camera={camera} />}
    </div>
  )
}
