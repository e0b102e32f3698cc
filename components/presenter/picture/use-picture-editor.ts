import { useLayoutEffect, useMemo, useState } from 'react'
import type { Presenter } from '@/components/presenter/use-presenter'
import type { Crop, Layer } from '@/lib/protocol/layer'
import { TwinRequest, type Camera, type Light, type Marker } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { HeldChanges } from './held-changes'
import { isDirectors } from './markers'

/** A sudden turn makes an audience in a dome dizzy. */
const FLIGHT_SECONDS = 1.5

type Numbers<Fields> = { [Field in keyof Fields]?: number }
export type LayerChange = Numbers<Pick<Layer, 'opacity' | 'emission'>> & {
  color?: string
  /** `null` removes it. */
  crop?: Crop | null
}

/** What is projected, with this presenter's latest changes already in it. */
export interface PictureEditor extends TwinState {
  addLayer: (layer: Layer) => void
  changeLayer: (id: string, change: LayerChange) => void
  /** Keeps only these, from the bottom, under the director's own. */
  arrange: (layers: readonly Layer[]) => void
  setMarker: (marker: Marker) => void
  removeMarker: (id: Marker['id']) => void
  showTraffic: (active: boolean) => void
  changeLight: (change: Partial<Light>) => void
  moveCamera: (change: Numbers<Camera>) => void
}

export function usePictureEditor({ picture, send, command }: Presenter): PictureEditor {
  const [held, setHeld] = useState<TwinRequest[]>([])
  const changes = useMemo(() => new HeldChanges(send, setHeld), [send])

  useLayoutEffect(() => {
    const listening = new AbortController()
    const options = { signal: listening.signal, capture: true }
    window.addEventListener('pointerdown', () => changes.grip(true), options)
    window.addEventListener('pointerup', () => changes.grip(false), options)
    window.addEventListener('pointercancel', () => changes.grip(false), options)
    return () => {
      listening.abort()
      changes.release()
    }
  }, [changes])

  const shown = useMemo(() => applyRequests(picture ?? INITIAL_TWIN, held), [picture, held])

  /** Changes to the same fields of the same thing replace each other. */
  function change(subject: string, fields: object, request: object): void {
    changes.change(JSON.stringify([subject, Object.keys(fields)]), TwinRequest.parse(request))
  }

  return {
    ...shown,
    addLayer: (layer) => send({ type: 'LayerRequest', flush: false, layers: [layer] }),
    changeLayer(id, fields) {
      change(`layer ${id}`, fields, {
        type: 'LayerRequest',
        flush: false,
        layers: [{ id, ...fields }],
      })
    },
    arrange(layers) {
      const stack = [...layers, ...shown.layers.filter(isDirectors)]
      command({ action: 'arrange', layers: stack.map(({ id }) => id) })
    },
    setMarker: (marker) =>
      change(`marker ${marker.id}`, {}, { type: 'SetMapMarkerRequest', ...marker }),
    removeMarker: (id) => change(`marker ${id}`, {}, { type: 'RemoveMapMarkerRequest', id }),
    showTraffic: (active) => change('traffic', {}, { type: 'LiveTrafficRequest', active }),
    changeLight: (fields) => change('light', fields, { type: 'LightRequest', ...fields }),
    moveCamera(fields) {
      change('camera', fields, { type: 'CameraRequest', seconds: FLIGHT_SECONDS, ...fields })
    },
  }
}
