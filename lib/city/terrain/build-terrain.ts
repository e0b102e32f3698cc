import type { CityModel, Terrain } from '@/lib/city/model/city-model'
import { positionAt, type MapFrame } from '@/lib/city/model/map-frame'
import type { Elevation } from '@/lib/city/source'
import { HeightGrid, type GridShape } from '@/lib/geometry/height-grid'
import { clamp } from '@/lib/geometry/numbers'
import { coverTest } from '@/lib/geometry/polygon'
import { asStored } from '@/lib/protocol/grid-file'

export function buildTerrain(
  { frame, waters }: Pick<CityModel, 'frame' | 'waters'>,
  elevation: Elevation,
  exaggeration = 1,
): Terrain {
  const measured = (x: number, z: number): number =>
    elevation.heightAt(positionAt(frame, { u: x / frame.widthM + 0.5, v: z / frame.heightM + 0.5 }))
  const ground = HeightGrid.from(groundShape(frame, elevation.cellM), (x, z) =>
    asStored(measured(x, z) || 0),
  )
  const [east, south] = [frame.widthM / 2, frame.heightM / 2]
  const far = { columns: 257, rows: 257, spacingM: frame.widthM / 32 }
  const surroundings = HeightGrid.from(far, (x, z) => {
    const height = Math.abs(x) > east || Math.abs(z) > south ? measured(x, z) : NaN
    return asStored(Number.isNaN(height) ? ground.heightAt(x, z) : height)
  })
  const isWet = coverTest(waters.map(({ polygon }) => polygon))
  const openWater = HeightGrid.from(far, (x, z) =>
    Number(
      isWet([clamp(x, -east, east), clamp(z, -south, south)]) && surroundings.heightAt(x, z) < 0.5,
    ),
  )
  const lowestM = ground.heights.reduce((a, b) => Math.min(a, b))
  const highestM = ground.heights.reduce((a, b) => Math.max(a, b))
  return {
    ground,
    surroundings,
    openWater,
    lowestM,
    highestM,
    cellM: elevation.cellM,
    exaggeration,
  }
}

function groundShape({ widthM }: MapFrame, cellM: number): GridShape {
  const blocks = Math.min(32, Math.ceil(widthM / clamp(cellM / 2, 1, 4) / 32))
  return { columns: blocks * 32 + 1, rows: blocks * 24 + 1, spacingM: widthM / (blocks * 32) }
}
