// The camera's round of what a question has built: close up at each place, and then all together.
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { middleOf } from '@/lib/plan/drawing'
import type { Site } from '@/lib/plan/site'
import type { Camera, DomeFraming } from '@/lib/protocol/camera'
import type { Change } from '@/lib/protocol/plan'
import { gentleSeconds, type CameraAim } from '@/lib/twin/flight'
import { aimAt } from './framing'

const MOST_STOPS = 4
const STAY_SECONDS = 8
/** Things that are nearer than this to a stop's first are seen with it. */
const ONE_STOP_M = 250

/** A dome sees a whole city from this high, and stays no further off. */
const DOME_FARTHEST = { m: 350, mapWidths: 0.22 }
const DOME_FRAMING = { altitude: 60, pitch: 60 }

export interface TourLeg {
  aim: CameraAim
  dome: DomeFraming
  seconds: number
  staySeconds: number
}

/** Takes the changes by falling support. There is no tour of what lies in one place. */
export function tourOf(changes: readonly Change[], from: Camera, site: Site): TourLeg[] {
  const places = placesOf(changes, site)
  if (places.length < 2) return []
  const stops = places.slice(0, MOST_STOPS)
  const legs: TourLeg[] = []
  const farthestM = Math.max(DOME_FARTHEST.m, DOME_FARTHEST.mapWidths * site.widthM)
  const onDome = (aim: CameraAim): CameraAim => ({
    ...aim,
    distance: Math.min(aim.distance, farthestM),
  })
  const legBetween = (start: CameraAim, aim: CameraAim, turn = 0): TourLeg => {
    const acrossM = distance(site.toMetres(start), site.toMetres(aim))
    // The ground slides past fastest in the nearest view.
    const seconds = gentleSeconds(onDome(start), onDome(aim), { acrossM, turn })
    const dome = { ...DOME_FRAMING, scale: Math.max(0.05, onDome(aim).distance / aim.distance) }
    return { aim, dome, seconds, staySeconds: 0 }
  }

  let here: CameraAim = { ...from, distance: from.distance ?? from.span * site.widthM }
  for (const [at, stop] of [...stops, changes].entries()) {
    const aim = aimAt(stop, site)
    // An orbit may have taken the view any way round from its heading.
    let way = [legBetween(here, aim, at === 0 && from.orbit !== 0 ? 180 : 0)]
    const last = stops[at - 1]
    if (last && stop !== changes) {
      // Near ground slides past faster, so a long way is flown higher up.
      const over = aimAt([...last, ...stop], site)
      const hop = [legBetween(here, over), legBetween(over, aim)]
      if (secondsOf(hop) < secondsOf(way)) way = hop
    }
    legs.push(...way.map((leg) => (leg.aim === aim ? { ...leg, staySeconds: STAY_SECONDS } : leg)))
    here = aim
  }
  return legs
}

const secondsOf = (legs: readonly TourLeg[]): number =>
  legs.reduce((total, { seconds }) => total + seconds, 0)

function placesOf(changes: readonly Change[], site: Site): Change[][] {
  const places: { at: PlanePoint; changes: Change[] }[] = []
  for (const change of changes) {
    const at = middleOf(change, site)
    const place = places.find((other) => distance(other.at, at) <= ONE_STOP_M)
    if (place) place.changes.push(change)
    else places.push({ at, changes: [change] })
  }
  return places.map((place) => place.changes)
}
