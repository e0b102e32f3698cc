import { TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'

export const display = (server, fields = {}, service = 'show') =>
  server.join({ token: `${service}-host`, display: true, ...fields })

/** The picture that a page would have from all that it was sent. */
export function pictureOf({ transcript }) {
  const requests = transcript.flatMap((text) => TwinRequest.safeParse(JSON.parse(text)).data ?? [])
  return applyRequests(INITIAL_TWIN, requests)
}

export const marker = (id) => ({ type: 'SetMapMarkerRequest', id, u: 0.5, v: 0.5, radius: 0.1 })

/** Passes for a JPEG as far as the server looks. */
export const jpeg = (label) => `/9j/${label}`
