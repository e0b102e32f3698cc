import { createHash } from 'node:crypto'
import * as z from 'zod'
import { giveWay } from '@/lib/protocol/give-way'
import { errorMessage } from '@/lib/protocol/problem'
import { fieldsOf } from '@/lib/protocol/protobuf'
import {
  BUS_LENGTH_M,
  colorOfLine,
  LONGEST_ID,
  MOST_VEHICLES,
  TrafficFeed,
  type FeedClocks,
  type Vehicle,
} from './feed'

interface GtfsOptions extends FeedClocks {
  url: string
  /** Some agencies want their key in one. */
  headers: Record<string, string>
  everyMs: number
}

interface Download {
  bytes: Buffer
  digest: string
}

const PATIENCE_MS = 20_000
const MOST_BYTES = 32 * 2 ** 20

/** Asks a transit agency for its vehicle positions, again and again. */
export class GtfsFeed extends TrafficFeed {
  private request?: AbortController
  private timer?: ReturnType<typeof setTimeout>
  private isClosed = false
  private latest?: { digest: string; changedMs: number }

  constructor(private readonly options: GtfsOptions) {
    super(`GTFS-Realtime from ${new URL(options.url).host}`, GTFS_STALE_MS, options)
    void this.poll()
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.timer)
    this.request?.abort()
  }

  private async poll(): Promise<void> {
    const request = (this.request = new AbortController())
    this.timer = setTimeout(() => request.abort(new Error('it took too long')), PATIENCE_MS)
    try {
      await this.take(await this.download(request.signal))
      this.connected()
    } catch (error) {
      this.failed(errorMessage(error))
    }
    clearTimeout(this.timer)
    request.abort()
    if (!this.isClosed) this.timer = setTimeout(() => void this.poll(), this.options.everyMs)
  }

  private async download(signal: AbortSignal): Promise<Download> {
    const { url, headers } = this.options
    const response = await fetch(url, { headers, signal }).catch((error: Error) => {
      throw new Error(`The feed cannot be reached: ${errorMessage(error.cause ?? error)}`)
    })
    if (!response.ok) throw new Error(refusal(response.status))

    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length
      if (size > MOST_BYTES) throw new Error(`The feed is over ${MOST_BYTES / 2 ** 20} MB`)
      chunks.push(chunk)
    }

    const [bytes, hash] = [Buffer.allocUnsafe(size), createHash('sha1')]
    let at = 0
    for (const chunk of chunks) {
      await giveWay()
      bytes.set(chunk, at)
      hash.update(chunk)
      at += chunk.length
    }
    return { bytes, digest: hash.digest('hex') }
  }

  private async take({ bytes, digest }: Download): Promise<void> {
    const { now } = this.options
    if (digest === this.latest?.digest) {
      if (now() - this.latest.changedMs < GTFS_STALE_MS) return
      throw new Error(`The feed has not changed for ${GTFS_STALE_MS / 60_000} minutes`)
    }

    const feed = await readVehiclePositions(bytes).catch(() => {
      throw new Error('The reply is not GTFS-Realtime. Use the address of the protobuf feed')
    })
    if (feed.isOtherFeed) {
      throw new Error("The feed places no vehicles. Use the agency's VehiclePositions feed")
    }
    this.latest = { digest, changedMs: now() }
    await this.fleet.replace(feed.vehicles)
  }
}

function refusal(status: number): string {
  if (status === 401 || status === 403) return `The feed wants another key (status ${status})`
  if (status === 429) return 'The feed is asked too often. Raise --traffic-every'
  return `The feed answered with status ${status}`
}

// The few fields of a GTFS-Realtime FeedMessage that place its vehicles, by their numbers in
// gtfs-realtime.proto.

interface VehiclePositions {
  /** The feed has entities, but none with a position, as a feed of trip updates or alerts has. */
  isOtherFeed: boolean
  vehicles: Vehicle[]
}

/** Agencies go on listing vehicles that are parked with their transmitter off. */
export const GTFS_STALE_MS = 300_000
/** A vehicle takes a few hundred bytes. A larger part is something else, and is not looked into. */
const LARGEST_PART = 8192
const BYTES_A_STEP = 2048

const Position = z.object({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  heading: z.number().nullable().catch(null),
})

interface Entity {
  id: string
  isDeleted: boolean
  line: string
  seenAt: number
  position?: z.infer<typeof Position>
}

/** Rejects for bytes that are no such message. */
export async function readVehiclePositions(bytes: Uint8Array): Promise<VehiclePositions> {
  let madeAt: number | undefined
  let [hasEntities, stepEnd] = [false, 0]
  const placed: Entity[] = []
  for (const [field, pbf] of fieldsOf(bytes)) {
    if (pbf.pos > stepEnd) {
      stepEnd = pbf.pos + BYTES_A_STEP
      await giveWay()
    }
    if (field !== 1 && field !== 2) continue
    const part = pbf.readBytes()
    hasEntities ||= field === 2
    if (part.length > LARGEST_PART) continue
    if (field === 1) madeAt = timeIn(part)
    const entity = field === 2 ? readEntity(part) : undefined
    if (entity?.position && placed.length < MOST_VEHICLES) placed.push(entity)
  }
  if (madeAt === undefined) throw new Error('It has no header')

  const oldest = madeAt - GTFS_STALE_MS / 1000
  const vehicles: Vehicle[] = []
  for (const { id, isDeleted, line, seenAt, position } of placed) {
    await giveWay()
    if (!position || isDeleted || (seenAt !== 0 && seenAt < oldest)) continue
    vehicles.push({ id, ...position, lengthM: BUS_LENGTH_M, color: colorOfLine(line) })
  }
  return { isOtherFeed: hasEntities && placed.length === 0, vehicles }
}

/** In seconds since 1970, or 0 if the feed does not say. */
function timeIn(header: Uint8Array): number {
  for (const [field, pbf] of fieldsOf(header)) if (field === 3) return pbf.readVarint()
  return 0
}

function readEntity(bytes: Uint8Array): Entity {
  const entity: Entity = { id: '', isDeleted: false, line: '', seenAt: 0 }
  // An entity's id may be a mere row number, so the vehicle's own goes before it.
  let vehicleId = ''
  for (const [field, pbf] of fieldsOf(bytes)) {
    if (field === 1) entity.id = pbf.readString()
    if (field === 2) entity.isDeleted = pbf.readBoolean()
    if (field !== 4) continue
    for (const [part, inner] of fieldsOf(pbf.readBytes())) {
      if (part === 1) entity.line = textIn(inner.readBytes(), 5)
      if (part === 2) entity.position = readPosition(inner.readBytes())
      if (part === 5) entity.seenAt = inner.readVarint()
      if (part === 8) vehicleId = textIn(inner.readBytes(), 1)
    }
  }
  return { ...entity, id: (vehicleId || entity.id).slice(0, LONGEST_ID) }
}

function readPosition(bytes: Uint8Array): Entity['position'] {
  const floats: number[] = []
  for (const [field, pbf] of fieldsOf(bytes)) if (field <= 3) floats[field] = pbf.readFloat()
  const [, latitude, longitude, heading] = floats
  return Position.safeParse({ latitude, longitude, heading }).data
}

function textIn(bytes: Uint8Array, wanted: number): string {
  for (const [field, pbf] of fieldsOf(bytes)) if (field === wanted) return pbf.readString()
  return ''
}
