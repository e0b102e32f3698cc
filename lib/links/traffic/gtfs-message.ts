// The few fields of a GTFS-Realtime FeedMessage that place its vehicles, by their numbers in
// gtfs-realtime.proto.
import * as z from 'zod'
import { giveWay } from '@/lib/protocol/give-way'
import { fieldsOf } from '@/lib/protocol/protobuf'
import { BUS_LENGTH_M, colorOfLine, LONGEST_ID, MOST_VEHICLES, type Vehicle } from './fleet'

export interface VehiclePositions {
  /** It has entities, but none with a position, as a feed of trip updates or alerts has. */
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
