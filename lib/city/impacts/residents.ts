// How many people live in each building.
import type { Building, CityModel } from '@/lib/city/model/city-model'
import { edgesOf } from '@/lib/city/model/map-frame'
import type { PopulationCell } from '@/lib/city/source'
import { boxAround, cornersOf } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { clamp, highest, mix, sum } from '@/lib/geometry/numbers'
import { intersect } from '@/lib/geometry/overlay'
import type { PlanePoint } from '@/lib/geometry/point'
import { area, contains, ringArea, ringContains, toPolygon } from '@/lib/geometry/polygon'
import type { NewBuilding } from '@/lib/plan/planned-city'
import type { Site } from '@/lib/plan/site'

const FLOOR_EACH_M2 = 50
const STOREY_M = { least: 2.2, usual: 3.2, most: 6 }
const SAMPLES_ACROSS = 12
/** The residents of a grid's cell that has no building go to those this near. */
const NEAR_M = 50

interface BuildingShare {
  index: number
  share: number
}

/** For each of the city's buildings. */
export function residentsOf(city: CityModel, site: Site): number[] {
  return city.population ? shareOut(city.population, city, site) : city.buildings.map(roomIn)
}

export function residentsOfNew({ footprint, heightM, use }: NewBuilding): number {
  if (use !== 'homes') return 0
  return (Math.abs(ringArea(footprint)) * storeysIn(heightM, STOREY_M.usual)) / FLOOR_EACH_M2
}

/** Floors that are added fill like a new building's, whatever a grid said of those below. */
export function residentsOfRaised(building: Building, residents: number, scale: number): number {
  return scale > 1 ? residents + (scale - 1) * roomIn(building) : residents * scale
}

function roomIn(building: Building): number {
  return (floorAreaOf(building) * building.dwellingShare) / FLOOR_EACH_M2
}

function storeysIn(heightM: number, storeyM: number): number {
  return Math.max(1, Math.round(heightM / storeyM))
}

function floorAreaOf(building: Building): number {
  const { outline, solids, storeys } = building
  const [only] = solids
  const groundM2 = sum(outline.map(area))
  if (only && solids.length === 1) {
    return groundM2 * (storeys ?? storeysIn(only.eaves - only.base, STOREY_M.usual))
  }

  const eavesM = highest(solids.map(({ eaves }) => eaves))
  const storeyM = storeys ? clamp(eavesM / storeys, STOREY_M.least, STOREY_M.most) : STOREY_M.usual
  // Parts overlap, so they cannot be added up.
  const counts = samplesOf(building).map((point) => {
    const over = solids.filter(({ footprint }) => contains(footprint, point))
    const [top, base] = [over.map(({ eaves }) => eaves), over.map(({ base }) => -base)]
    return over.length > 0 ? storeysIn(highest(top) + highest(base), storeyM) : 0
  })
  return (groundM2 * sum(counts)) / counts.length
}

/** Points that are spread evenly over a building's outline. There is always one. */
function samplesOf({ outline }: Building): PlanePoint[] {
  const { minX, minZ, maxX, maxZ } = boxAround(outline.flat(2))
  const share = (step: number): number => (step + 0.5) / SAMPLES_ACROSS
  const inside = times(SAMPLES_ACROSS ** 2, (index): PlanePoint => {
    const [column, row] = [index % SAMPLES_ACROSS, Math.floor(index / SAMPLES_ACROSS)]
    return [mix(minX, maxX, share(column)), mix(minZ, maxZ, share(row))]
  }).filter((point) => outline.some((polygon) => contains(polygon, point)))
  return inside.length > 0 ? inside : [[minX, minZ]]
}

/** Everyone whom a grid has on the map gets a building, so its sum is kept. */
function shareOut(population: readonly PopulationCell[], city: CityModel, site: Site): number[] {
  const residents = city.buildings.map(() => 0)
  const floorAreas = city.buildings.map(floorAreaOf)
  function house(count: number, among: readonly BuildingShare[]): void {
    const floors = among.map(({ index, share }) => {
      const floorM2 = share * (floorAreas[index] ?? 0)
      return { index, floorM2, homesM2: floorM2 * (city.buildings[index]?.dwellingShare ?? 0) }
    })
    // Where the grid has residents and the map no dwellings, the grid knows better.
    const measure = floors.some(({ homesM2 }) => homesM2 > 0) ? 'homesM2' : 'floorM2'
    const total = sum(floors.map((floor) => floor[measure]))
    for (const floor of floors) {
      const share = total > 0 ? floor[measure] / total : 1 / floors.length
      residents[floor.index] = (residents[floor.index] ?? 0) + count * share
    }
  }

  let unhoused = 0
  for (const cell of population) {
    const count = cell.residents * shareOnMap(cell, city)
    if (!(count > 0)) continue
    const among = buildingsFor(cell, city, site)
    if (among.length > 0) house(count, among)
    else unhoused += count
  }
  // The data may end short of the map's edge, and the last houses must not get all who live beyond.
  house(
    unhoused,
    times(residents.length, (index) => ({ index, share: 1 })),
  )
  return residents
}

function shareOnMap({ outline }: PopulationCell, { frame }: CityModel): number {
  const isOnMap = ([x, z]: PlanePoint): boolean =>
    Math.abs(x) <= frame.widthM / 2 && Math.abs(z) <= frame.heightM / 2
  if (outline.every(isOnMap)) return 1
  const [cell, map] = [toPolygon([outline]), toPolygon([cornersOf(edgesOf(frame))])]
  return cell && map ? sum(intersect(cell, map).map(area)) / area(cell) : 0
}

/** The buildings in a grid's cell, and how much of each is in it. Else those around it. */
function buildingsFor(
  { outline }: PopulationCell,
  { buildings }: CityModel,
  site: Site,
): BuildingShare[] {
  const inside = site.buildingsIn(boxAround(outline)).flatMap(({ index, rings }) => {
    const building = buildings[index]
    const isInCell = (point: PlanePoint): boolean => ringContains(outline, point)
    if (!building || rings.flat().every(isInCell)) return [{ index, share: 1 }]
    const samples = samplesOf(building)
    const share = samples.filter(isInCell).length / samples.length
    return share > 0 ? [{ index, share }] : []
  })
  if (inside.length > 0) return inside
  return site.buildingsIn(boxAround(outline, NEAR_M)).map(({ index }) => ({ index, share: 1 }))
}
