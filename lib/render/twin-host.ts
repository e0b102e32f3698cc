import type { JsonObject } from '@/lib/protocol/json'
import type { MediaRequest, MediaResponse } from '@/lib/protocol/media-cue'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import {
  MAX_MARKERS,
  TwinRequest,
  type Marker,
  type StatusResponse,
  type TwinResponse,
} from '@/lib/protocol/twin'
import { stamped } from '@/lib/twin/media'
import { applyRequest, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import type { FileListener } from './datasets/raster-cache'
import type { RenderClock } from './frame-timing'

/** What a host needs of the thing that draws. */
export interface TwinDisplay {
  readonly clock: RenderClock
  show(state: TwinState): void
  /** Resolves once the file is ready or has failed. */
  showMedia(media: TwinState['media'], request?: MediaRequest): Promise<MediaResponse>
  /** Resolves once the layers are drawn or have failed, with each one's error by its id. */
  showLayers(layers: TwinState['layers'], flush: boolean): Promise<Map<string, string>>
  /** Resolves once the vehicles are there, or it is known why not. */
  showTraffic(active: boolean): Promise<TwinResponse>
  /** Resolves once the state's plan or flood can be drawn, or with why it cannot. */
  problemWith(part: 'plan' | 'flood'): Promise<string>
  /** Reads the datasets under a path again. Resolves with how many there were. */
  recache(path: string, onFile: FileListener): Promise<number>
  describe(): Omit<StatusResponse, 'type'>
}

type SendResponse = (response: TwinResponse) => void

const KNOWN_TYPES = new Set<unknown>(TwinRequest.out.options.map(({ shape }) => shape.type.value))

/** Folds clients' requests into the twin's state, has it drawn, and answers each request. */
export class TwinHost {
  private state = INITIAL_TWIN
  private reply: SendResponse = () => {}

  constructor(private readonly display: TwinDisplay) {}

  replyWith(reply: SendResponse): void {
    this.reply = reply
  }

  receive(message: JsonObject): void {
    // The relay stamps the sender's role, so a guest cannot pass for a client.
    if (message.role !== 'client' || String(message.type).startsWith('server_')) return

    const parsed = TwinRequest.safeParse(message)
    if (parsed.success) return this.handle(parsed.data)
    const error = KNOWN_TYPES.has(message.type)
      ? `${String(message.type)}: ${describeProblem(parsed.error)}`
      : `type: ${JSON.stringify(message.type) ?? 'nothing'} is not a request that the dome knows`
    this.reply({ type: 'ErrorResponse', error })
  }

  keepMarkers(ids: readonly Marker['id'][]): void {
    const kept = new Set(ids)
    const markers = this.state.markers.filter(({ id }) => kept.has(id))
    if (markers.length < this.state.markers.length) this.adopt({ ...this.state, markers })
  }

  private handle(request: TwinRequest): void {
    const { state, outcomes } = applyRequest(this.state, stamped(request, this.display.clock()))
    switch (request.type) {
      case 'PingRequest':
        return this.reply({ type: 'PingResponse' })
      case 'LightRequest':
        this.adopt(state)
        return this.reply({ type: 'LightResponse' })
      case 'CameraRequest':
        this.adopt(state)
        return this.reply({ type: 'CameraResponse' })
      case 'ResetRequest':
        this.adopt(state)
        void this.display.showLayers(state.layers, true)
        void this.display.showTraffic(false)
        void this.display.showMedia(undefined)
        return this.reply({ type: 'ResetResponse' })
      case 'LayerRequest':
        this.state = state
        return void this.display.showLayers(state.layers, request.flush).then((failures) => {
          for (const { id, error } of outcomes) {
            this.reply({ type: 'LayerResponse', id, error: error || (failures.get(id) ?? '') })
          }
        })
      case 'SetMapMarkerRequest':
        if (state.markers !== this.state.markers) return this.adoptMarkers(state)
        return this.refuse(request, `the map holds at most ${MAX_MARKERS} markers`)
      case 'RemoveMapMarkerRequest':
        return this.adoptMarkers(state)
      case 'PlanRequest':
        this.adopt(state)
        return void this.display.problemWith('plan').then((problem) => {
          for (const { id, error } of outcomes) {
            this.reply({ type: 'PlanResponse', id, error: error || problem })
          }
        })
      case 'ProposalRequest':
        this.adopt(state)
        return this.reply({
          type: 'ProposalResponse',
          error: outcomes.find(({ error }) => error)?.error ?? '',
        })
      case 'FloodRequest':
        this.adopt(state)
        return void this.display
          .problemWith('flood')
          .then((error) => this.reply({ type: 'FloodResponse', error }))
      case 'CompareRequest':
        this.adopt(state)
        return this.reply({ type: 'CompareResponse' })
      case 'MediaRequest':
        this.adopt(state)
        return void this.display
          .showMedia(state.media, request)
          .then((response) => this.reply(response))
      case 'RecacheRequest':
        return void this.recache(request.path).catch((error: unknown) =>
          this.refuse(request, errorMessage(error)),
        )
      case 'StatusRequest':
        return this.reply({ type: 'StatusResponse', ...this.display.describe() })
      case 'LiveTrafficRequest':
        this.state = state
        return void this.display.showTraffic(state.traffic).then((response) => this.reply(response))
    }
  }

  private async recache(path: string): Promise<void> {
    const type = 'RecacheResponse'
    const files = await this.display.recache(path, (file) => this.reply({ type, ...file }))
    if (files === 0) this.reply({ type, index: 0, max: 0 })
  }

  private refuse({ type }: TwinRequest, cause: string): void {
    this.reply({ type: 'ErrorResponse', error: `${type}: ${cause}` })
  }

  private adoptMarkers(state: TwinState): void {
    this.adopt(state)
    this.reply({ type: 'MapMarkerResponse', ids: state.markers.map(({ id }) => id) })
  }

  private adopt(state: TwinState): void {
    this.state = state
    this.display.show(state)
  }
}
