import * as z from 'zod'
import { Camera } from './camera'
import { RasterKind } from './content'
import { IglooRequest, isIglooType } from './igloo'
import { isJsonObject } from './json'
import { Fraction, HexColor, Share } from './layer'
import { MediaRequest, MediaResponse } from './media-cue'
import { ChangeId, Flood, MAX_CHANGES } from './plan'

export const MAX_MARKERS = 1000
/** Of a `LayerRequest`. Each gets a reply, so it is a bound on those too. */
const MAX_ENTRIES = 1000

/** Touch tables number their markers by finger. */
const MarkerId = z.union([z.string(), z.number()])

export const Light = z.object({
  year: z.int().min(1).max(9999),
  month: z.int().min(1).max(12),
  day: z.int().min(1).max(31),
  solar_time: z.number().min(0).max(24),
})
export type Light = z.infer<typeof Light>

export const Marker = z.object({
  id: MarkerId,
  u: Share,
  v: Share,
  radius: Share,
  color: HexColor.optional(),
  opacity: Fraction.optional(),
  emission: z.number().min(0).optional(),
  density: Fraction.optional(),
})
export type Marker = z.infer<typeof Marker>

const changeListEdit = {
  flush: z.boolean().default(false),
  // Parsed one by one when applied, so that a bad change fails alone.
  changes: z
    .array(z.unknown())
    .max(2 * MAX_CHANGES)
    .default([]),
  remove: z
    .array(ChangeId)
    .max(2 * MAX_CHANGES)
    .default([]),
}

const requests = [
  z.object({ type: z.literal('PingRequest') }),
  z.object({
    type: z.literal('LayerRequest'),
    flush: z.boolean().default(true),
    // Parsed one by one when applied, so that a bad layer fails alone.
    layers: z.array(z.unknown()).max(MAX_ENTRIES),
  }),
  Light.partial().extend({ type: z.literal('LightRequest') }),
  Camera.partial().extend({ type: z.literal('CameraRequest') }),
  Marker.extend({ type: z.literal('SetMapMarkerRequest') }),
  z.object({ type: z.literal('RemoveMapMarkerRequest'), id: MarkerId }),
  z.object({ type: z.literal('ResetRequest') }),
  z.object({ type: z.literal('RecacheRequest'), path: z.string().default('') }),
  z.object({ type: z.literal('LiveTrafficRequest'), active: z.boolean() }),
  z.object({ type: z.literal('StatusRequest') }),
  z.object({ type: z.literal('PlanRequest'), ...changeListEdit }),
  z.object({ type: z.literal('ProposalRequest'), ...changeListEdit }),
  Flood.partial().extend({ type: z.literal('FloodRequest') }),
  /** With `before`, the city is drawn without its plan. The figures stay as they are. */
  z.object({ type: z.literal('CompareRequest'), before: z.boolean() }),
  MediaRequest,
] as const

/**
 * Makes a step that drops `null` fields, which count as absent. It reads only the fields that a
 * request of these kinds can have, so whatever else a message holds costs nothing.
 */
function presentFieldsOf(kinds: readonly z.ZodObject[]): (request: unknown) => unknown {
  const known = [...new Set(kinds.flatMap(({ shape }) => Object.keys(shape)))]
  return (request) => {
    if (!isJsonObject(request)) return request
    const present = known.filter((key) => request[key] !== undefined && request[key] !== null)
    return Object.fromEntries(present.map((key) => [key, request[key]]))
  }
}

export const TwinRequest = z.preprocess(
  presentFieldsOf(requests),
  z.discriminatedUnion('type', requests),
)
export type TwinRequest = z.infer<typeof TwinRequest>

export const RasterStatus = z.object({
  name: z.string(),
  kind: RasterKind,
  /** These two are 0 until it has been read. */
  width: z.number(),
  height: z.number(),
  /** The dome has the file, and has found that it works. */
  cached: z.boolean(),
  error: z.string().optional(),
})
export type RasterStatus = z.infer<typeof RasterStatus>

export const StatusResponse = z.object({
  type: z.literal('StatusResponse'),
  rasters: z.array(RasterStatus),
  /** The ids of the layers on show, bottom first. */
  layers: z.array(z.string()),
  /** 0 while the scene is still, since nothing is drawn then. */
  fps: z.number(),
})
export type StatusResponse = z.infer<typeof StatusResponse>

export const TwinResponse = z.discriminatedUnion('type', [
  z.object({ type: z.literal('PingResponse') }),
  z.object({ type: z.literal('LayerResponse'), id: z.string(), error: z.string().default('') }),
  z.object({ type: z.literal('LightResponse') }),
  z.object({ type: z.literal('CameraResponse') }),
  z.object({ type: z.literal('ResetResponse') }),
  z.object({ type: z.literal('MapMarkerResponse'), ids: z.array(MarkerId) }),
  z.object({
    type: z.literal('RecacheResponse'),
    index: z.number(),
    max: z.number(),
    name: z.string().optional(),
    error: z.string().optional(),
  }),
  z.object({
    type: z.literal('LiveTrafficResponse'),
    active: z.boolean(),
    /** No feed is set up, so the vehicles are made up. */
    simulated: z.boolean().optional(),
    error: z.string().default(''),
  }),
  StatusResponse,
  z.object({ type: z.literal('PlanResponse'), id: z.string(), error: z.string().default('') }),
  /** One for the whole request, with the first error. */
  z.object({ type: z.literal('ProposalResponse'), error: z.string().default('') }),
  z.object({ type: z.literal('FloodResponse'), error: z.string().default('') }),
  z.object({ type: z.literal('CompareResponse') }),
  MediaResponse,
  z.object({ type: z.literal('ErrorResponse'), error: z.string() }),
])
export type TwinResponse = z.infer<typeof TwinResponse>

const kinds = [...TwinRequest.out.options, ...IglooRequest.options] as const

/** What a scene or a winning option sends: to the dome, or to the room around it. */
export const Cue = z.preprocess(presentFieldsOf(kinds), z.discriminatedUnion('type', kinds))
export type Cue = z.infer<typeof Cue>

export const isForRoom = (cue: Cue): cue is IglooRequest => isIglooType(cue.type)
export const isForDome = (cue: Cue): cue is TwinRequest => !isForRoom(cue)
