// An impact's map as a picture. Values are blended between the cells, and then cut out along the true
// outlines of buildings and shores, so that no cell shows.
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { AssessedPlan, ImpactStudy } from '@/lib/city/impacts/study'
import { drawCrossings, INK, pierPolygons, waterPolygons } from '@/lib/city/layers/painted-layer'
import { blur, fillFromSurroundings } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { blankPicture, colorize, type RgbaImage } from '@/lib/city/raster/picture'
import { Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { clamp, mix, smoothstep } from '@/lib/geometry/numbers'
import type { Polygon } from '@/lib/geometry/polygon'
import type { ImpactName, ImpactRaster } from '@/lib/protocol/impacts'
import { NEED_COLOR, type NeedImpact } from '@/lib/protocol/map-detail'
import type { Flood, Scenario } from '@/lib/protocol/plan'
import { IMPACT_STYLES, scaleOf } from './styles'

const PIXELS = { aCell: 3, most: 2048, need: 800 }
/** Dimmer among coloured roofs, so that the city keeps its shape and the dome stays dark. */
const GROUND_OPACITY = { alone: 0.9, amongRoofs: 0.55 }
/** A change fades in between these shares of its first step. */
const CHANGE_FADE = [0.05, 0.6] as const
const LINE = { pixels: 1.6, strength: 0.75 }

export function paintImpact(
  study: ImpactStudy,
  raster: ImpactRaster,
  scenario: Scenario,
  wantedWidth = study.survey.ground.width * PIXELS.aCell,
): RgbaImage {
  const plan = study.plan(scenario.changes)
  if (study.missing[raster.impact] || (raster.isChange && plan === study.bare))
    return blankPicture()
  const width = 4 * Math.ceil(clamp(wantedWidth, 4, PIXELS.most) / 4)
  if (raster.impact === 'homes')
    return paintResidents(study.bare.layout, plan.layout, raster, width)

  const { fadesIn, line, change } = IMPACT_STYLES[raster.impact]
  const { marks, ramp } = scaleOf(raster)
  const values = valuesOf(study, raster, plan, scenario)
  const [faint = 0, plain = 0] = CHANGE_FADE.map((share) => share * change.steps[0])
  const strengthOf = (value: number): number => {
    if (raster.isChange) return smoothstep(faint, plain, Math.abs(value))
    return fadesIn ? smoothstep(...fadesIn, value) : 1
  }
  const opacity = stencilOf(plan.layout, raster.impact, width)
  const strengths = values.map(strengthOf).enlarged(width)
  for (let pixel = 0; pixel < opacity.values.length; pixel++) {
    opacity.values[pixel] = opacity.get(pixel) * strengths.get(pixel)
  }
  const shares = values.map((value) => shareAmong(marks, value)).enlarged(width)
  const picture = colorize(shares, ramp, opacity)
  if (line !== undefined && !raster.isChange) drawLine(picture, shares, shareAmong(marks, line))
  return picture
}

/** One colour on the land that lies beyond an impact's line, for the phones' map. */
export function paintNeed(study: ImpactStudy, impact: NeedImpact, scenario: Scenario): RgbaImage {
  if (study.missing[impact]) return blankPicture()
  const { line = Infinity } = IMPACT_STYLES[impact]
  const plan = study.plan(scenario.changes)
  const values = valuesOf(study, { impact, isChange: false }, plan, scenario).enlarged(PIXELS.need)
  const land = stencilOf(plan.layout, impact, PIXELS.need)
  const isFar = values.map((value, pixel) => Number(value > line && land.get(pixel) > 0.25))
  return colorize(isFar, new Ramp([NEED_COLOR, NEED_COLOR]), isFar)
}

/** How strongly each pixel shows the map: not on water, and on roofs either fully or not at all. */
function stencilOf(layout: CityLayout, impact: ImpactName, width: number): Grid {
  const { city } = layout.survey
  const { isOutdoors } = IMPACT_STYLES[impact]
  const sheet = new MapCanvas(city.frame, width)
  const ground = `rgba(0,0,0,${isOutdoors ? GROUND_OPACITY.alone : GROUND_OPACITY.amongRoofs})`
  sheet.cover(ground)
  const drawDryOverWater = (color: string): void => {
    sheet.fill(pierPolygons(city), color)
    // A flood goes under a bridge.
    if (impact !== 'flood') drawCrossings(sheet, [...city.decks, ...city.flatCrossings], color)
  }
  sheet.erase(() => {
    sheet.fill(waterPolygons(city), INK)
    // Where these are over land, it would otherwise be painted twice.
    drawDryOverWater(INK)
  })
  drawDryOverWater(ground)

  const drawRoofs = (): void => {
    for (const building of layout.buildings) {
      // Grown a little, or a seam would show between two that touch.
      if (building?.cells.length)
        sheet.fill(outlineOf(layout, building.index), INK, sheet.pixelM / 2)
    }
  }
  if (isOutdoors) sheet.erase(drawRoofs)
  else drawRoofs()
  return sheet.toMask()
}

/** Where a picture shows something other than the map's own value. */
const SHOWN: Partial<
  Record<ImpactName, (value: number, cell: number, layout: CityLayout) => number>
> = {
  // A roof's sun was nobody's, so a lot that has been cleared has gained all that it has.
  sun: (hours, cell, { occupant }) => (occupant[cell] === OCCUPANT.none ? hours : 0),
  // A full pond is no flood.
  flood: (depthM, cell, { ground, survey }) =>
    survey.isWater[cell] ? NaN : depthM + ground.get(cell) - survey.ground.get(cell),
}

/** Every cell gets a value, so that none bleeds a roof's, or nothing, into the street beside it. */
function valuesOf(
  study: ImpactStudy,
  { impact, isChange }: ImpactRaster,
  plan: AssessedPlan,
  flood: Flood,
): Grid {
  const { marks, isOutdoors } = IMPACT_STYLES[impact]
  const highest = 2 * (marks.at(-1) ?? 0)
  const isHidden = (cell: number): boolean =>
    isOutdoors === true && plan.layout.occupant[cell] !== OCCUPANT.none
  const filledFor = (assessed: AssessedPlan): Grid => {
    const map = study.assessment(impact, assessed)?.map(flood) ?? study.survey.blank()
    const shown = map.map((value, cell) =>
      isHidden(cell) ? NaN : (SHOWN[impact]?.(value, cell, assessed.layout) ?? value),
    )
    return fillFromSurroundings(
      shown.map((value) => clamp(value || 0, 0, highest)),
      shown.map((value) => Number(!Number.isNaN(value))),
    )
  }
  const now = filledFor(plan)
  if (!isChange) return isOutdoors ? now : blur(now, now.cellM)
  const before = filledFor(study.bare)
  return blur(
    now.map((value, cell) => value - before.get(cell)),
    now.cellM,
  )
}

/** Lightens the pixels along a contour. */
function drawLine({ data }: RgbaImage, shares: Grid, contour: number): void {
  for (let pixel = 0; pixel < shares.values.length; pixel++) {
    const off = Math.abs(shares.get(pixel) - contour)
    if (off > 0.05) continue
    const light = LINE.strength * (1 - off / (Math.hypot(...shares.slope(pixel)) * LINE.pixels))
    if (!(light > 0)) continue
    for (let at = pixel * 4; at < pixel * 4 + 3; at++) data[at] = mix(data[at] ?? 0, 255, light)
  }
}

function paintResidents(
  bare: CityLayout,
  now: CityLayout,
  raster: ImpactRaster,
  width: number,
): RgbaImage {
  const { marks, ramp } = scaleOf(raster)
  const sheet = new MapCanvas(now.survey.city.frame, width)
  now.buildings.forEach((building, index) => {
    const before = raster.isChange ? (bare.buildings[index]?.residents ?? 0) : 0
    const value = (building?.residents ?? 0) - before
    if (Math.abs(value) < 0.5) return
    const shown = raster.isChange
      ? Math.sign(value) * Math.max(Math.abs(value), marks[3] ?? 0)
      : value
    // Grown a little, so that the colour reaches the edge of the roof.
    sheet.fill(outlineOf(now, index), ramp.css(shareAmong(marks, shown)), sheet.pixelM / 2)
  })
  return sheet.toPicture()
}

function outlineOf({ survey, plan }: CityLayout, index: number): Polygon[] {
  const added = plan.buildings[index - survey.buildings.length]
  return added ? [[added.footprint]] : (survey.city.buildings[index]?.outline ?? [])
}
