// How a host that knows no plans, such as the Unreal twin, is shown one: as markers and pictures.
import { isDeepStrictEqual } from 'node:util'
import { between, type PlanePoint } from '@/lib/geometry/point'
import { CHANGE_COLORS } from '@/lib/plan/colors'
import { lineOf } from '@/lib/plan/footprints'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { Site } from '@/lib/plan/site'
import { IMPACT_RASTER_PREFIX, impactRasterOf } from '@/lib/protocol/impacts'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { Layer, MAX_LAYERS } from '@/lib/protocol/layer'
import type { Change } from '@/lib/protocol/plan'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { Marker, type TwinRequest } from '@/lib/protocol/twin'
import { BLANK_PICTURE } from '@/lib/show/large-pictures'
import { Throttle, type Timing } from '@/lib/show/scheduling'
import { scenarioOf, type TwinState } from '@/lib/twin/state'
import { isPlanning } from './differences'

const GAP_MS = 200
const PICTURE_WIDTH = 512
/** Each is a message, whose reply lists them all. */
const MOST_MARKERS = { plan: 200, proposals: 24 }
const DOTS_ON_A_LINE = 5
const LEAST_RADIUS_M = 10
const FLOOD_LAYER = { id: `${DIRECTOR_ID_PREFIX}flood`, raster: `${IMPACT_RASTER_PREFIX}flood` }

interface StandInsParts {
  /** `undefined` unless such a host is there. */
  picture: () => TwinState | undefined
  site: () => Site
  send: (request: TwinRequest) => void
  impacts: Pick<ImpactService, 'map'> | undefined
  lane: string
  timing: Timing
}

interface ImpactPicture {
  base64: string
  /** What it was last asked for. */
  of?: Pick<TwinState, 'plan' | 'flood'>
}

export class StandIns {
  /** By raster. */
  private readonly pictures = new Map<string, ImpactPicture>()
  /** What the host has: pictures by the id of their layer, and markers by their own. */
  private readonly layers = new Map<string, string>()
  private readonly markers = new Map<Marker['id'], Marker | undefined>()
  private readonly updates: Throttle
  private readonly stop = new AbortController()

  constructor(private readonly parts: StandInsParts) {
    this.updates = new Throttle(() => this.update(), parts.timing)
  }

  /** A request as the host can take it: the same object if it needs no change, or none at all. */
  translated(request: TwinRequest): TwinRequest | undefined {
    if (isPlanning(request)) return undefined
    if (request.type === 'ResetRequest') this.markers.clear()
    if (request.type === 'ResetRequest' || ('layers' in request && request.flush))
      this.layers.clear()
    this.changed()
    if (!('layers' in request) || !request.layers.some(showsImpact)) return request
    return { ...request, layers: request.layers.map((layer) => this.asPicture(layer)) }
  }

  changed(): void {
    const picture = this.parts.picture()
    const isInUse = this.layers.size + this.markers.size + this.pictures.size > 0
    if (picture && (isInUse || needsStandIns(picture))) this.updates.request(GAP_MS)
  }

  /** It may have kept its markers or lost them. */
  hostReturned(): void {
    for (const id of this.markers.keys()) this.markers.set(id, undefined)
  }

  cityChanged(): void {
    for (const picture of this.pictures.values()) picture.of = undefined
    this.changed()
  }

  dispose(): void {
    this.updates.cancel()
    this.stop.abort()
  }

  private asPicture(layer: unknown): unknown {
    if (!showsImpact(layer)) return layer
    const { raster, ...rest } = layer
    const base64 = this.pictures.get(raster)?.base64 ?? BLANK_PICTURE
    this.layers.set(String(layer.id), base64)
    return { ...rest, type: 'base64', base64 }
  }

  private update(): void {
    const picture = this.parts.picture()
    if (!picture) return
    const stack = withFlood(picture)
    this.askForPictures(stack, picture)
    this.updateLayers(stack)
    this.updateMarkers(markersOf(picture, this.parts.site()))
  }

  private askForPictures(stack: readonly Layer[], twin: TwinState): void {
    const { impacts, lane, timing } = this.parts
    const wanted = new Set(stack.flatMap((layer) => (showsImpact(layer) ? layer.raster : [])))
    for (const raster of this.pictures.keys()) if (!wanted.has(raster)) this.pictures.delete(raster)
    for (const raster of wanted) {
      const picture = this.pictures.get(raster) ?? { base64: BLANK_PICTURE }
      this.pictures.set(raster, picture)
      if (picture.of?.plan === twin.plan && picture.of.flood === twin.flood) continue
      picture.of = twin
      const options = { width: PICTURE_WIDTH, lane: `${lane} ${raster}`, signal: this.stop.signal }
      impacts
        ?.map(raster, scenarioOf(twin), options)
        .then((png) => {
          if (!png || this.stop.signal.aborted) return
          picture.base64 = Buffer.from(png).toString('base64')
          this.changed()
        })
        .catch(timing.onError)
    }
  }

  private updateLayers(stack: readonly Layer[]): void {
    const { id: flood } = FLOOD_LAYER
    // Only a whole new stack can take a layer away.
    const flush = this.layers.has(flood) && !stack.some(({ id }) => id === flood)
    const pictureOf = (layer: Layer): string | undefined =>
      showsImpact(layer) ? this.pictures.get(layer.raster)?.base64 : undefined
    const due = stack.filter((layer) => flush || pictureOf(layer) !== this.layers.get(layer.id))
    if (flush) this.layers.clear()
    for (const { id } of due) this.layers.delete(id)
    const layers = due.map((layer) => this.asPicture(layer))
    if (flush || layers.length > 0) this.parts.send({ type: 'LayerRequest', flush, layers })
  }

  private updateMarkers(wanted: readonly Marker[]): void {
    const { send } = this.parts
    const ids = new Set(wanted.map(({ id }) => id))
    for (const id of this.markers.keys()) {
      if (ids.has(id)) continue
      this.markers.delete(id)
      send({ type: 'RemoveMapMarkerRequest', id })
    }
    for (const marker of wanted) {
      if (isDeepStrictEqual(marker, this.markers.get(marker.id))) continue
      this.markers.set(marker.id, marker)
      send({ type: 'SetMapMarkerRequest', ...marker })
    }
  }
}

function showsImpact(layer: unknown): layer is JsonObject & { raster: string } {
  return isJsonObject(layer) && typeof layer.raster === 'string' && !!impactRasterOf(layer.raster)
}

const isFlooded = ({ flood }: TwinState): boolean => flood.levelM > 0 || flood.rainMm > 0

function needsStandIns(picture: TwinState): boolean {
  const { plan, proposals, layers } = picture
  return plan.length + proposals.length > 0 || isFlooded(picture) || layers.some(showsImpact)
}

/** The map of the flood takes the place of the water that the dome would draw. */
function withFlood(picture: TwinState): readonly Layer[] {
  const { layers } = picture
  const hasMap = layers.some((layer) => showsImpact(layer) && layer.raster === FLOOD_LAYER.raster)
  if (!isFlooded(picture) || hasMap || layers.length >= MAX_LAYERS) return layers
  return [...layers, Layer.parse({ type: 'image', ...FLOOD_LAYER })]
}

function markersOf({ plan, proposals, before }: TwinState, site: Site): Marker[] {
  const dots = (change: Change, name: string, look: object): Marker[] => {
    const sizeM = 'radiusM' in change ? change.radiusM : 'widthM' in change ? change.widthM / 2 : 0
    const radius = Math.max(LEAST_RADIUS_M, sizeM) / site.widthM
    // A change's id can be as long as a marker's may be.
    const id = `${DIRECTOR_ID_PREFIX}${name}-${change.id.slice(-200)}`
    return pointsOf(change, site).map((point, at) =>
      Marker.parse({ id: at > 0 ? `${id}/${at}` : id, ...site.toMap(point), radius, ...look }),
    )
  }
  const built = (before ? [] : plan.slice(-MOST_MARKERS.plan)).flatMap((change) =>
    dots(change, 'plan', { color: CHANGE_COLORS[change.kind], opacity: 1, emission: 1 }),
  )
  const proposed = proposals.slice(-MOST_MARKERS.proposals).flatMap((proposal) => {
    const { kind, color = CHANGE_COLORS[kind], strength } = proposal
    return dots(proposal, 'proposal', { color, opacity: strength / 2, emission: 1 })
  })
  return [...built.slice(-MOST_MARKERS.plan), ...proposed]
}

function pointsOf(change: Change, site: Site): PlanePoint[] {
  if (!('line' in change)) return [site.toMetres(change)]
  const line = lineOf(change, site)
  return Array.from({ length: DOTS_ON_A_LINE }, (_, dot) => {
    const along = (dot / (DOTS_ON_A_LINE - 1)) * (line.length - 1)
    const [from = [0, 0], to = from] = line.slice(Math.floor(along))
    return between(from, to, along % 1)
  })
}
