import { useLayoutEffect, useMemo, useState } from 'react'
import type { PlanPatch } from '@/components/presenter/plan/plan-history'
import type { Presenter } from '@/components/presenter/use-presenter'
import { newId } from '@/lib/authoring/edits'
import type { CameraMove } from '@/lib/protocol/camera'
import type { Crop, Layer } from '@/lib/protocol/layer'
import type { MediaEdit } from '@/lib/protocol/media-cue'
import type { Flood } from '@/lib/protocol/plan'
import { TwinRequest, type Light, type Marker } from '@/lib/protocol/twin'
import { CLEAR_MEDIA } from '@/lib/twin/media'
import { applyRequests, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { isDirectors } from './markers'

/** A sudden turn makes an audience in a dome dizzy. */
const FLIGHT_SECONDS = 1.5

type NumberChanges<Fields> = { [Field in keyof Fields]?: number }
export type LayerEdit = NumberChanges<Pick<Layer, 'opacity' | 'emission'>> & {
  color?: string
  /** `null` removes it. */
  crop?: Crop | null
}

/** What is projected, with this presenter's latest changes already in it. */
export interface PictureEditor extends TwinState {
  addLayer: (layer: Layer) => void
  changeLayer: (id: string, change: LayerEdit) => void
  /** Keeps only these, from the bottom, under the director's own. */
  arrange: (layers: readonly Layer[]) => void
  setMarker: (marker: Marker) => void
  removeMarker: (id: Marker['id']) => void
  showTraffic: (active: boolean) => void
  changeLight: (change: Partial<Light>) => void
  moveCamera: (change: CameraMove) => void
  editPlan: (patch: PlanPatch) => void
  /** Sends only these fields, so that what others set in the same change stays. */
  updateChange: (id: string, fields: object) => void
  changeFlood: (change: Partial<Flood>) => void
  compare: (before: boolean) => void
  showMedia: (name: string) => void
  changeMedia: (edit: MediaEdit) => void
  clearMedia: () => void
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
    // No such edit may replace another, so each is a control of its own.
    editPlan: (patch) => change(newId('plan'), {}, { type: 'PlanRequest', ...patch }),
    updateChange(id, fields) {
      change(`change ${id}`, fields, { type: 'PlanRequest', changes: [{ id, ...fields }] })
    },
    changeFlood: (fields) => change('flood', fields, { type: 'FloodRequest', ...fields }),
    // Not held, since the scene has a switch for it too, and the two must agree.
    compare: (before) => send({ type: 'CompareRequest', before }),
    showMedia(name) {
      // What is held is about the last file, and must not be laid over this one.
      changes.release()
      send({ type: 'MediaRequest', name })
    },
    changeMedia(fields) {
      const at = 'seek' in fields || 'paused' in fields ? performance.now() : undefined
      change('media', fields, { type: 'MediaRequest', ...fields, at })
    },
    clearMedia: () => send(CLEAR_MEDIA),
  }
}

export const SEND_EVERY_MS = 80
/** Long enough for the server's picture to have caught up. */
export const HOLD_MS = 1200

/**
 * The changes that this presenter has just made, one for each control. They are sent at a steady
 * pace, and laid over the server's picture until it has caught up, so that no control jumps back.
 */
export class HeldChanges {
  private readonly held = new Map<string, { request: TwinRequest; age: number }>()
  private ticker?: ReturnType<typeof setInterval>
  private readonly unsent = new Map<string, TwinRequest>()
  private gripped = false

  constructor(
    private readonly send: (request: TwinRequest) => void,
    private readonly onChange: (requests: TwinRequest[]) => void,
  ) {}

  change(control: string, request: TwinRequest): void {
    // Deleting first moves it to the end, so that changes stay in the order that they were made.
    this.held.delete(control)
    this.held.set(control, { request, age: 0 })
    this.unsent.delete(control)
    this.unsent.set(control, request)
    if (!this.ticker) {
      this.flush()
      this.ticker = setInterval(() => this.tick(), SEND_EVERY_MS)
    }
    this.report()
  }

  /** Nothing is let go while a finger is down. */
  grip(on: boolean): void {
    this.gripped = on
  }

  /** Sends what is left and lets go of everything. */
  release(): void {
    this.flush()
    this.held.clear()
    this.stop()
    this.report()
  }

  private tick(): void {
    this.flush()
    if (this.gripped) return
    const before = this.held.size
    for (const [control, change] of this.held) {
      change.age += SEND_EVERY_MS
      if (change.age > HOLD_MS) this.held.delete(control)
    }
    if (this.held.size < before) this.report()
    if (this.held.size === 0) this.stop()
  }

  private flush(): void {
    for (const request of this.unsent.values()) this.send(request)
    this.unsent.clear()
  }

  private stop(): void {
    clearInterval(this.ticker)
    this.ticker = undefined
  }

  private report(): void {
    this.onChange([...this.held.values()].map(({ request }) => request))
  }
}
