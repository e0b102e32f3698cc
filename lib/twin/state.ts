import type { Camera } from '@/lib/protocol/camera'
import type { Layer } from '@/lib/protocol/layer'
import type { ShownMedia } from '@/lib/protocol/media-cue'
import {
  Change,
  MAX_CHANGES,
  MAX_PROPOSALS,
  NO_FLOOD,
  Proposal,
  type Flood,
  type Scenario,
} from '@/lib/protocol/plan'
import { MAX_MARKERS, type Light, type Marker, type TwinRequest } from '@/lib/protocol/twin'
import { INITIAL_CAMERA, movedCamera } from './camera'
import { editChanges } from './change-list'
import { changeStack, type EntryOutcome } from './layer-stack'
import { changedMedia } from './media'

/** Everything that decides the picture. The dome draws it, and the director keeps a copy. */
export interface TwinState {
  readonly layers: readonly Layer[]
  readonly markers: readonly Marker[]
  readonly light: Light
  readonly camera: Camera
  readonly traffic: boolean
  readonly plan: readonly Change[]
  readonly proposals: readonly Proposal[]
  readonly flood: Flood
  /** The city is drawn as it was before its plan. */
  readonly before: boolean
  /** The picture or film over the city. */
  readonly media?: ShownMedia
}

export const INITIAL_TWIN: TwinState = {
  layers: [],
  markers: [],
  // At the equinox the sun sets at six in every city, so this is late afternoon anywhere.
  light: { year: 2026, month: 3, day: 21, solar_time: 16.9 },
  camera: INITIAL_CAMERA,
  traffic: false,
  plan: [],
  proposals: [],
  flood: NO_FLOOD,
  before: false,
}

/** The whole picture is sent and stored on every change. */
const LONGEST_MARKER_ID = 256

interface TwinChange {
  state: TwinState
  /** One for each entry of a request that has a list of layers or changes, else empty. */
  outcomes: EntryOutcome[]
}

const PLAN = { schema: Change, most: MAX_CHANGES }
const PROPOSALS = { schema: Proposal, most: MAX_PROPOSALS }

export function applyRequest(state: TwinState, request: TwinRequest): TwinChange {
  switch (request.type) {
    case 'LayerRequest': {
      const { layers, outcomes } = changeStack(state.layers, request.layers, request.flush)
      return { state: withField(state, 'layers', layers), outcomes }
    }
    case 'PlanRequest': {
      const { list, outcomes } = editChanges(state.plan, request, PLAN)
      return { state: withField(state, 'plan', list), outcomes }
    }
    case 'ProposalRequest': {
      const { list, outcomes } = editChanges(state.proposals, request, PROPOSALS)
      return { state: withField(state, 'proposals', list), outcomes }
    }
    default:
      return { state: withSetting(state, request), outcomes: [] }
  }
}

function withField<Key extends keyof TwinState>(
  state: TwinState,
  key: Key,
  value: TwinState[Key],
): TwinState {
  return value === state[key] ? state : { ...state, [key]: value }
}

export function applyRequests(state: TwinState, requests: readonly TwinRequest[]): TwinState {
  return requests.reduce((before, request) => applyRequest(before, request).state, state)
}

function withSetting(state: TwinState, request: TwinRequest): TwinState {
  switch (request.type) {
    case 'LightRequest':
      return { ...state, light: { ...state.light, ...fieldsOf(request) } }
    case 'CameraRequest':
      return { ...state, camera: movedCamera(state.camera, fieldsOf(request)) }
    case 'SetMapMarkerRequest':
      return { ...state, markers: withMarker(state.markers, fieldsOf(request)) }
    case 'RemoveMapMarkerRequest':
      return { ...state, markers: state.markers.filter(({ id }) => id !== request.id) }
    case 'LiveTrafficRequest':
      return withField(state, 'traffic', request.active)
    case 'FloodRequest': {
      const { levelM = state.flood.levelM, rainMm = state.flood.rainMm } = request
      const isSame = levelM === state.flood.levelM && rainMm === state.flood.rainMm
      return isSame ? state : { ...state, flood: { levelM, rainMm } }
    }
    case 'CompareRequest':
      return withField(state, 'before', request.before)
    case 'MediaRequest':
      return withField(state, 'media', changedMedia(state.media, request))
    case 'ResetRequest':
      return state.plan.length > 0 ? { ...INITIAL_TWIN, plan: state.plan } : INITIAL_TWIN
    default:
      return state
  }
}

function withMarker(markers: readonly Marker[], marker: Marker): readonly Marker[] {
  if (markers.some(({ id }) => id === marker.id)) {
    return markers.map((old) => (old.id === marker.id ? { ...old, ...marker } : old))
  }
  const fits = markers.length < MAX_MARKERS && String(marker.id).length <= LONGEST_MARKER_ID
  return fits ? [...markers, marker] : markers
}

function fieldsOf<Request extends TwinRequest>(request: Request): Omit<Request, 'type'> {
  const fields: Omit<Request, 'type'> & { type?: string } = { ...request }
  delete fields.type
  return fields
}

/** The plain requests that bring a fresh host to this state, without a camera flight. */
export function replayRequests(state: TwinState): TwinRequest[] {
  const { layers, markers, light, camera, traffic, media } = state
  return [
    { type: 'CameraRequest', ...camera, seconds: 0 },
    { type: 'LightRequest', ...light },
    { type: 'LayerRequest', flush: true, layers: [...layers] },
    ...markers.map((marker): TwinRequest => ({ type: 'SetMapMarkerRequest', ...marker })),
    ...(traffic ? [{ type: 'LiveTrafficRequest', active: true } as const] : []),
    ...planRequests(state, INITIAL_TWIN),
    ...(media ? [{ type: 'MediaRequest', ...media } as const] : []),
  ]
}

/** What gives a host this plan and flood. Without `known`, it may have any. */
export function planRequests(state: TwinState, known?: TwinState): TwinRequest[] {
  const { plan, proposals, flood, before } = state
  const requests: [keyof TwinState, TwinRequest][] = [
    ['plan', { type: 'PlanRequest', flush: true, changes: [...plan], remove: [] }],
    ['proposals', { type: 'ProposalRequest', flush: true, changes: [...proposals], remove: [] }],
    ['flood', { type: 'FloodRequest', ...flood }],
    ['before', { type: 'CompareRequest', before }],
  ]
  return requests
    .filter(([key]) => JSON.stringify(state[key]) !== JSON.stringify(known?.[key]))
    .map(([, request]) => request)
}

/** The plan in its water, which the figures are computed from. */
export function scenarioOf({ plan, flood }: Pick<TwinState, 'plan' | 'flood'>): Scenario {
  return { changes: [...plan], ...flood }
}
