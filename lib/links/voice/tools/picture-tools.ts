import { setTimeout } from 'node:timers/promises'
import { distance } from 'fastest-levenshtein'
import * as z from 'zod'
import type { LinkClient } from '@/lib/links/link-client'
import type { CityPlaces } from '@/lib/protocol/city'
import { searchable } from '@/lib/protocol/directed-room'
import { giveWay } from '@/lib/protocol/give-way'
import { TwinRequest } from '@/lib/protocol/twin'
import { layerOfRaster } from '@/lib/twin/raster-layer'
import { tool } from './tool'

const MARKER = 'guide'
/** A dome's failure to read a file comes at once. Success takes as long as the fade. */
const FAILURE_MS = 600
const MOST_SUGGESTED = 8

const project = (client: LinkClient, request: object): void =>
  client.apply(TwinRequest.parse(request))

export const showLayers = tool({
  description:
    'Projects data layers onto the city, in place of those that are there. An empty list clears it.',
  parameters: z.object({
    layers: z.array(z.string()).max(4).describe('Names, from the bottom up.'),
  }),
  changesShow: true,
  async run({ layers: names }, context) {
    const { rasters } = context.city
    const layers = names.map((name) => {
      const raster = rasters.find((each) =>
        [each.name, each.name.replace(/\.\w+$/, '')].map(searchable).includes(searchable(name)),
      )
      if (raster) return { ...layerOfRaster(raster), emission: 1, opacity: 0.85 }
      throw new Error(
        `There is no layer "${name}". There are: ${rasters.map((each) => each.name).join(', ')}`,
      )
    })

    const client = await context.client()
    const failures: string[] = []
    client.listen({ layerFailed: (id, error) => failures.push(`${id}: ${error}`) })
    project(client, { type: 'LayerRequest', flush: true, layers })
    await setTimeout(FAILURE_MS)
    if (failures.length > 0) throw new Error(`The dome could not show ${failures.join('; ')}`)
    return { done: names.length > 0 ? `Showed ${names.join(', ')}` : 'Cleared the layers' }
  },
})

export const setTime = tool({
  description: 'Moves the sun to a time of day.',
  parameters: z.object({
    hour: z.number().min(0).max(24).describe('Solar time: 18.5 is half past six.'),
  }),
  changesShow: true,
  async run({ hour }, context) {
    project(await context.client(), { type: 'LightRequest', solar_time: hour })
    return { done: `Set the time to ${new Date(hour * 3_600_000).toISOString().slice(11, 16)}` }
  },
})

export const flyTo = tool({
  description: 'Flies the camera to a named place in the city, and marks it.',
  parameters: z.object({
    place: z.string().trim().min(1).max(200).describe('Its name on the map, untranslated.'),
    mark: z.boolean().default(true),
  }),
  changesShow: true,
  async run({ place: wanted, mark }, context) {
    const { places, widthM } = context.city
    const { name, kind, u, v, sizeM } = await findPlace(places, wanted)
    const client = await context.client()
    const span = Math.min(0.7, Math.max(450, sizeM * 2.5) / widthM)
    const radius = Math.min(0.08, Math.max(30, sizeM * 0.6) / widthM)
    project(client, { type: 'CameraRequest', u, v, span, pitch: 40, orbit: 0 })
    if (mark)
      project(client, { type: 'SetMapMarkerRequest', id: MARKER, u, v, radius, density: 0.15 })
    else project(client, { type: 'RemoveMapMarkerRequest', id: MARKER })
    return { done: `Flew to ${name}`, output: { name, kind } }
  },
})

export async function findPlace(places: CityPlaces, name: string): Promise<CityPlaces[number]> {
  if (places.length === 0) throw new Error('This city has no named places')
  const wanted = searchable(name).replace(/^the /, '')
  let partial: CityPlaces[number] | undefined
  const nearest: { name: string; gap: number }[] = []
  for (const place of places) {
    await giveWay()
    const known = searchable(place.name)
    if (known === wanted) return place
    if (` ${known} `.includes(` ${wanted} `) || place.kind === wanted) partial ??= place
    if (partial) continue
    nearest.push({ name: place.name, gap: distance(known, wanted) })
    nearest.sort((a, b) => a.gap - b.gap).splice(MOST_SUGGESTED)
  }
  if (partial) return partial
  throw new Error(
    `No place is named "${name}". The nearest names: ${nearest.map((each) => each.name).join(', ')}`,
  )
}
