import { Site } from './site'
import { COVER } from './site-file'

/** Open ground as large as the map, for a city that was imported before there were plans. */
export function bareSite({ widthM, heightM }: Pick<Site, 'widthM' | 'heightM'>): Site {
  const none = new Float32Array()
  return new Site({
    frame: Float32Array.of(widthM, heightM, 1),
    buildings: none,
    rings: new Uint32Array(),
    points: none,
    segments: none,
    cover: Uint8Array.of(COVER.open),
  })
}
