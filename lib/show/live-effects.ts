import { isDeepStrictEqual } from 'node:util'
import type { MapPoint } from '@/lib/protocol/answer'
import { MAX_LAYERS, type Layer } from '@/lib/protocol/layer'
import { STEERED_MARKER } from '@/lib/protocol/participation'
import { MAX_PROPOSALS, type Proposal } from '@/lib/protocol/plan'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { Marker, type TwinRequest } from '@/lib/protocol/twin'
import type { TwinState } from '@/lib/twin/state'
import type { HostTwin } from './host'
import type { BallotBox } from './kinds/ballot-box'
import { byId, listRequests } from './plan/differences'
import type { PlanCues } from './plan/plan-cues'
import { Throttle, type Timing } from './scheduling'
import type { ShowRun } from './show-run'

const GAP_MS = { votes: 200, pins: 500, heat: 1000, steering: 50 }
/** Of the proposals, at each update. A large crowd would otherwise replace them all every time. */
const MOST_REPLACED = 40
const STEERED_LOOK = { radius: 0.03, color: '#ffc46b', emission: 1 }

/** Lets the audience change the city as they answer, at a rate that their number cannot raise. */
export class LiveEffects {
  private fading: Layer[] = []
  private proposals: Proposal[] = []
  private heat: Layer[] = []
  private pins: Marker[] = []
  private steered: Marker[] = []
  private driven: TwinRequest[] = []
  private finger: MapPoint | undefined
  private readonly throttles: Record<keyof typeof GAP_MS, Throttle>

  constructor(
    private readonly host: HostTwin,
    private readonly cues: Pick<PlanCues, 'cue'>,
    private readonly currentRun: () => ShowRun | undefined,
    timing: Timing,
  ) {
    const throttled = (update: () => void): Throttle =>
      new Throttle(() => {
        update()
        this.project()
      }, timing)
    this.throttles = {
      votes: throttled(() => this.followVotes()),
      pins: throttled(() => this.placePins()),
      heat: throttled(() => this.drawHeat()),
      steering: throttled(() => this.followFinger()),
    }
  }

  /** After anything that may have changed the question on show, or who steers. */
  refresh(): void {
    this.cues.cue([])
    this.followVotes()
    this.placePins()
    this.drawHeat()
    this.followFinger()
    this.project()
  }

  answersChanged(): void {
    const { box, throttles } = this
    if (box?.pins || box?.proposals) throttles.pins.request(GAP_MS.pins)
    if (box?.heatLayers) throttles.heat.request(GAP_MS.heat)
    else throttles.votes.request(GAP_MS.votes)
  }

  /** A client's request may have removed the effects. */
  pictureDisturbed(): void {
    this.throttles.votes.request(GAP_MS.votes)
    if (this.box?.proposals) this.throttles.pins.request(GAP_MS.pins)
  }

  /** A scene's cues may have undone what the median did, so it must be sent again. */
  sceneCued(): void {
    this.driven = []
  }

  steer(finger: MapPoint): void {
    this.finger = finger
    this.throttles.steering.request(GAP_MS.steering)
  }

  dispose(): void {
    for (const throttle of Object.values(this.throttles)) throttle.cancel()
  }

  /** The answers on show, unless they are hidden. */
  private get box(): BallotBox | undefined {
    const run = this.currentRun()
    const round = run?.round
    if (!round || (round.question.hidden && !round.revealed)) return undefined
    return run.polls.boxOf(round)
  }

  private followVotes(): void {
    const box = this.currentRun()?.round?.open ? this.box : undefined
    const { twin } = this.host
    const scene = { ...twin, layers: twin.layers.filter((layer) => !isDirectors(layer)) }
    this.fading = box?.fadingLayers?.(scene) ?? []

    const driven = box?.drivenRequests?.() ?? []
    if (!isDeepStrictEqual(driven, this.driven)) this.cues.cue(driven)
    this.driven = driven
  }

  private placePins(): void {
    const { box, host } = this
    this.pins = box?.pins?.() ?? []
    const wanted = (this.currentRun()?.round?.open && box?.proposals?.(host.twin)) || []
    this.proposals = paced(host.twin.proposals.filter(isDirectors), wanted)
    if (this.proposals !== wanted) this.throttles.pins.request(GAP_MS.pins)
  }

  private drawHeat(): void {
    this.heat = this.box?.heatLayers?.(this.currentRun()?.round?.open ?? false) ?? []
  }

  /** The marker starts where the camera looks. */
  private followFinger(): void {
    const { markers, camera } = this.host.twin
    const point = this.finger ?? markers.find(({ id }) => id === STEERED_MARKER) ?? camera
    this.steered = this.currentRun()?.progress.steering ? [steeredMarker(point)] : []
    this.finger = undefined
  }

  private project(): void {
    const layers = [...this.fading, ...this.heat]
    const markers = [...this.pins, ...this.steered]
    this.host.cue(effectRequests(this.host.twin, { layers, markers, proposals: this.proposals }))
  }
}

/** `wanted` itself, or a step towards it that leaves some of the old ones standing for now. */
function paced(present: Proposal[], wanted: Proposal[]): Proposal[] {
  const [has, wants] = [byId(present), byId(wanted)]
  const coming = wanted.filter(({ id }) => !has.has(id))
  const going = present.filter(({ id }) => !wants.has(id))
  const putOff = Math.min(coming.length, going.length) - MOST_REPLACED
  if (putOff <= 0) return wanted
  const waiting = new Set(coming.slice(0, putOff))
  return [...going.slice(-putOff), ...wanted.filter((proposal) => !waiting.has(proposal))]
}

/** A finger that slides off the map leaves the marker at its edge. */
function steeredMarker({ u, v }: MapPoint): Marker {
  const onMap = (share: number): number => Math.min(1, Math.max(0, share))
  return Marker.parse({ id: STEERED_MARKER, u: onMap(u), v: onMap(v), ...STEERED_LOOK })
}

/** The director's own layers, markers and proposals. */
interface EffectItems {
  layers: readonly Layer[]
  markers: readonly Marker[]
  proposals?: readonly Proposal[]
}

export function isDirectors({ id }: Layer | Marker | Proposal): boolean {
  return String(id).startsWith(DIRECTOR_ID_PREFIX)
}

/** The fewest requests that give a picture these effects, and leave the rest of it alone. */
export function effectRequests(
  twin: TwinState,
  { layers, markers, proposals = [] }: EffectItems,
): TwinRequest[] {
  const present = twin.proposals.filter(isDirectors)
  const room = MAX_PROPOSALS - (twin.proposals.length - present.length)
  return [
    ...layerRequests(twin.layers, layers),
    ...markerRequests(twin.markers, markers),
    ...listRequests('ProposalRequest', present, proposals.slice(0, room)),
  ]
}

function layerRequests(stack: readonly Layer[], all: readonly Layer[]): TwinRequest[] {
  const others = stack.filter((layer) => !isDirectors(layer))
  const wanted = all.slice(0, MAX_LAYERS - others.length)
  const present = stack.filter(isDirectors)
  const changes: object[] = []
  // A patch can add and change, but only a whole new stack can take something away.
  let needsFlush = present.some((old) => !wanted.some(({ id }) => id === old.id))

  for (const layer of wanted) {
    const old = present.find(({ id }) => id === layer.id)
    if (isDeepStrictEqual(old, layer)) continue
    const { id, opacity } = layer
    changes.push(old && isDeepStrictEqual({ ...old, opacity }, layer) ? { id, opacity } : layer)
    if (old?.crop && !layer.crop) needsFlush = true
  }
  if (needsFlush) return [{ type: 'LayerRequest', flush: true, layers: [...others, ...wanted] }]
  return changes.length > 0 ? [{ type: 'LayerRequest', flush: false, layers: changes }] : []
}

function markerRequests(all: readonly Marker[], wanted: readonly Marker[]): TwinRequest[] {
  const present = all.filter(isDirectors)
  const gone = present.filter((old) => !wanted.some(({ id }) => id === old.id))
  const moved = wanted.filter(
    ({ id, u, v }) => !present.some((old) => old.id === id && old.u === u && old.v === v),
  )
  return [
    ...gone.map(({ id }): TwinRequest => ({ type: 'RemoveMapMarkerRequest', id })),
    ...moved.map((marker): TwinRequest => ({ type: 'SetMapMarkerRequest', ...marker })),
  ]
}
