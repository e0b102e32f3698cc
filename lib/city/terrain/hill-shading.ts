import type { Terrain } from '@/lib/city/model/city-model'
import { sharp } from '@/lib/city/raster/sharp'
import type { PlanePoint } from '@/lib/geometry/point'

/** On a map, hills look like hollows unless the light comes from the top. */
const NORTH_WEST: PlanePoint = [-Math.SQRT1_2, -Math.SQRT1_2]
/** A street that climbs 1 in 20 must show, and a cliff must not turn black. */
const CONTRAST = { gain: 6, most: 0.55 }

/** How much brighter than level ground each post is, in light from some direction. */
export function hillShading(
  { ground, exaggeration }: Terrain,
  [east, south]: PlanePoint,
): Float32Array<ArrayBuffer> {
  const { heights, spacingM } = ground
  return heights.map((_, post) => {
    const [x, z] = [
      ground.xOf(post % ground.columns),
      ground.zOf(Math.floor(post / ground.columns)),
    ]
    const heightAt = (metres: number): number =>
      ground.heightAt(x + east * metres, z + south * metres)
    const facing = ((heightAt(-spacingM) - heightAt(spacingM)) / (2 * spacingM)) * exaggeration
    const strength = facing * CONTRAST.gain
    return 1 + (CONTRAST.most * strength) / (1 + Math.abs(strength))
  })
}

/** A grey PNG to overlay on a map. Level ground is the middle grey, which changes nothing. */
export function drawHillShading(terrain: Terrain): Promise<Buffer> {
  const { columns: width, rows: height } = terrain.ground
  const greys = new Uint8ClampedArray(hillShading(terrain, NORTH_WEST).map((shade) => shade * 128))
  const image = sharp(greys, { raw: { width, height, channels: 1 } })
  return image.toColourspace('b-w').png().toBuffer()
}
