import { writeArrayBuffer } from 'geotiff'

const DEGREE_M = 111_000
const WGS84 = { GTModelTypeGeoKey: 2, GTRasterTypeGeoKey: 1, GeographicTypeGeoKey: 4326 }

/** A GeoTIFF of rolling hills, in a square that reaches a little past the grid city's corner. */
export function hills(cells: number, widthM: number): Uint8Array {
  const side = Math.round(Math.sqrt(cells))
  const cellM = widthM / side
  const heights = new Float32Array(side * side).map(
    (_, cell) =>
      60 +
      40 *
        Math.sin(((cell % side) * cellM) / 310) *
        Math.cos((Math.floor(cell / side) * cellM) / 270),
  )
  const marginM = widthM / 6
  return new Uint8Array(
    writeArrayBuffer(heights, {
      ...WGS84,
      width: side,
      height: side,
      ModelPixelScale: [cellM / DEGREE_M, cellM / DEGREE_M, 0],
      ModelTiepoint: [0, 0, 0, -marginM / DEGREE_M, (widthM - marginM) / DEGREE_M, 0],
    }),
  )
}
