import type { MapFrame } from '@/lib/protocol/city'

/** Where the city's water layer has water. */
export class WaterMask {
  /** `cover` is from 0 to 255, row by row from the north-west. */
  constructor(
    private readonly map: Pick<MapFrame, 'widthM' | 'heightM'>,
    private readonly columns: number,
    private readonly cover: Uint8Array,
  ) {}

  static of(map: MapFrame, layer: ImageBitmap): WaterMask {
    const { width, height } = layer
    const sheet = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })
    sheet?.drawImage(layer, 0, 0)
    const pixels = sheet?.getImageData(0, 0, width, height).data ?? []
    const cover = new Uint8Array(width * height)
    for (let cell = 0; cell < cover.length; cell++) cover[cell] = pixels[4 * cell + 3] ?? 0
    return new WaterMask(map, width, cover)
  }

  /** `false` off the map. */
  isWet(x: number, z: number): boolean {
    const { map, columns, cover } = this
    const column = Math.floor((x / map.widthM + 0.5) * columns)
    const row = Math.floor(((z / map.heightM + 0.5) * cover.length) / columns)
    return column >= 0 && column < columns && (cover[row * columns + column] ?? 0) > 127
  }
}
