// How much of the map the models cover, and the mending and reporting of the rest.
import type { MapFrame } from '@/lib/city/model/map-frame'
import { FOOT_M } from '@/lib/city/read/rasters/georeference'
import { percent } from '@/lib/city/read/rasters/place-rasters'
import { fillGaps, hasGaps, openGaps } from '@/lib/city/read/rasters/surface'
import type { Report } from '@/lib/city/source'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import type { ModelLayer } from './layers'

/** Smaller shares of the map are not worth a word. */
const NOTABLE_SHARE = 0.005

/** Visits the posts that are on the map, or within a margin of so many posts. */
function eachOnMap(
  grid: HeightGrid,
  map: MapFrame,
  margin: number,
  visit: (post: number) => void,
): void {
  const firstOf = (count: number, lengthM: number): number =>
    Math.ceil((count - 1 - lengthM / grid.spacingM) / 2 - margin)
  const [left, top] = [firstOf(grid.columns, map.widthM), firstOf(grid.rows, map.heightM)]
  for (let row = top; row < grid.rows - top; row++) {
    for (let column = left; column < grid.columns - left; column++)
      visit(row * grid.columns + column)
  }
}

/** How much of the map each layer gives the heights of. */
export function sharesOfMap(layers: ModelLayer[], map: MapFrame): number[] {
  const counts = layers.map(() => 0)
  let posts = 0
  if (!layers[0]) return counts
  eachOnMap(layers[0].grid, map, 0, (post) => {
    let index = 0
    while (Number.isNaN(layers[index]?.grid.heights[post])) index++
    if (index < layers.length) counts[index] = (counts[index] ?? 0) + 1
    posts++
  })
  return counts.map((count) => count / posts)
}

export function describeLayer(
  { model, grid }: ModelLayer,
  share: number,
  map: MapFrame,
  { read, warnings }: Report,
): void {
  const { name, about, cellM, unitM = 1, isSurface, isGuess } = model
  if (isSurface) {
    warnings.push(
      share < NOTABLE_SHARE
        ? `Skipped ${name} on the map, since it is a surface model with buildings and trees in it, and there is a model of the ground.`
        : `${name} is a surface model, with buildings and trees in it, so the ground may be too high under large ones, and too low on small hills. A terrain model (DTM) is better.`,
    )
    if (share < NOTABLE_SHARE) return
  }
  const cells = `cells of ${Number(cellM.toPrecision(2))} m, ${about}${unitM === FOOT_M ? ', from feet' : ''}`
  let [low, high] = [Infinity, -Infinity]
  eachOnMap(grid, map, 0, (post) => {
    const height = grid.heights[post] ?? NaN
    if (height < low) low = height
    if (height > high) high = height
  })
  const heights = `${Math.round(low)} to ${Math.round(high)} m above sea level`
  const part = share < 1 - NOTABLE_SHARE ? ` on ${percent(share)} of the map` : ''
  read.push(
    share > 0
      ? `${name}: the ground${part}, ${heights}, in ${cells}`
      : `${name}: the ground only where no finer model reaches, in ${cells}`,
  )
  if (isGuess && share > 0) {
    warnings.push(
      `Guessed that ${name} is an elevation model, with the ground at ${heights}. If it is not, leave it out or add --flat.`,
    )
  }
  warnings.push(...(model.remarks?.() ?? []))
}

/** Leaves no gap on the map, and no hole around it. */
export function mendMap(grid: HeightGrid, map: MapFrame, { warnings }: Report): void {
  if (!hasGaps(grid)) return
  const isOpen = openGaps(grid)
  let [posts, uncovered, voids] = [0, 0, 0]
  eachOnMap(grid, map, 0, (post) => {
    posts++
    if (isOpen[post]) uncovered++
    else if (Number.isNaN(grid.heights[post])) voids++
  })
  if (uncovered / posts > NOTABLE_SHARE) {
    warnings.push(
      `The elevation model covers only ${percent(1 - uncovered / posts)} of the map. The rest of the ground is carried on from its edge. Add the tiles beside it, or a coarser model.`,
    )
  }
  if (voids > 0) {
    const share = voids / posts < 0.01 ? 'under 1%' : percent(voids / posts)
    warnings.push(
      `Filled voids in the elevation model, on ${share} of the map, from the ground around them.`,
    )
  }
  eachOnMap(grid, map, 2, (post) => (isOpen[post] = 0))
  mendHoles(grid, isOpen)
}

export function mendHoles(grid: HeightGrid | undefined, isOpen = grid && openGaps(grid)): void {
  if (!grid) return
  fillGaps(grid)
  isOpen?.forEach((open, post) => open && (grid.heights[post] = NaN))
}
