import { TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'

/** What a host would draw after the requests that it has heard. */
export async function pictureOf(host, before = INITIAL_TWIN) {
  await host.sync()
  const requests = host
    .heard({ role: 'client' })
    .flatMap((message) => TwinRequest.safeParse(message).data ?? [])
  const picture = applyRequests(before, requests)
  return { ...picture, camera: { ...picture.camera, seconds: 0 } }
}

export const layersOn = async (host) => (await pictureOf(host)).layers.map(({ id }) => id)
export const markersOn = async (host) => (await pictureOf(host)).markers
