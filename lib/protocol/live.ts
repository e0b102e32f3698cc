// Streams and traffic reach the dome on sockets of their own, so that they never queue before a vote.
import * as z from 'zod'

export const LIVE_PATH = '/live/'
/** Needs a client token. */
export const STREAMS_ROUTE = '/api/streams'

/** The server is never silent for longer. */
export const LIVE_BEAT_MS = 2500
/** Asks for the next frame or snapshot. Those that come before it is sent are dropped. */
export const NEXT = 'next'
export const MAX_FRAME_BYTES = 4 * 2 ** 20
export const MAX_FRAME_WIDTH = 1920
export const MAX_VEHICLES = 5000

/**
 * The first byte of a frame, before its JPEG. JPEG has no alpha, so a `stacked` one has its
 * premultiplied colours in the upper half and its alpha, as grey, in the lower.
 */
export const FrameLayout = { opaque: 0, stacked: 1 } as const

export const StreamName = z.object({ stream: z.string().min(1), machine: z.string().optional() })
export type StreamName = z.infer<typeof StreamName>

export const StreamList = z.object({ streams: z.array(StreamName) })
export type StreamList = z.infer<typeof StreamList>

export const LiveWish = z.discriminatedUnion('wants', [
  StreamName.extend({ wants: z.literal('stream') }),
  z.object({ wants: z.literal('traffic') }),
  z.object({ wants: z.literal('share'), stream: z.string().min(1).max(100) }),
])
export type LiveWish = z.infer<typeof LiveWish>

export const LiveGreeting = z.object({ token: z.string() }).and(LiveWish)

/** In the map's metres. The heading is by the compass, and `null` if the feed has none. */
export const VehicleReport = z.tuple([
  z.string().describe('id'),
  z.number().describe('east'),
  z.number().describe('south'),
  z.number().nullable().describe('heading'),
  z.number().describe('length'),
  z.number().describe('colour, as 0xRRGGBB'),
])
export type VehicleReport = z.infer<typeof VehicleReport>

export const TrafficNews = z.object({
  type: z.literal('traffic'),
  /** `null` if no feed is set up. */
  vehicles: z.array(VehicleReport).nullable(),
  credit: z.string(),
  problem: z.string(),
})
export type TrafficNews = z.infer<typeof TrafficNews>

/** All that the server sends as text. */
export const LiveNews = z.discriminatedUnion('type', [
  z.object({ type: z.literal('beat') }),
  z.object({ type: z.literal(NEXT) }),
  /** The stream has no picture until its next frame. */
  z.object({ type: z.literal('lost'), problem: z.string() }),
  /** Asking again is of no use. */
  z.object({ type: z.literal('refused'), problem: z.string() }),
  TrafficNews,
])
export type LiveNews = z.infer<typeof LiveNews>
