// This runs in the browser. It times whole cities: against other engines, and against each other.
import { PerspectiveCamera, Vector2 } from 'three'
import { times } from '@/lib/geometry/lists'
import type { Camera } from '@/lib/protocol/camera'
import { TwinRequest } from '@/lib/protocol/twin'
import { degrees, metres } from '@/lib/protocol/units'
import { loadCity } from '@/lib/render/city/load-city'
import { serverContent, type Content } from '@/lib/render/content'
import { INITIAL_CAMERA } from '@/lib/twin/camera'
import { applyRequest, INITIAL_TWIN } from '@/lib/twin/state'
import { MASTER_SIDE, type BenchCity, type Extrusion } from './figures'
import { race, WARM_UP, type Contender, type FrameTime } from './race'
import { createRenderer, Rig, type BenchSetup } from './rig'
import { deckGl, mapLibre } from './rivals'

const ROUNDS = 8
/** One turn round the city, so that no side of it is favoured. */
const HEADINGS = times(WARM_UP + ROUNDS, (round) => 20 + (round * 360) / ROUNDS)
const DISTANCE_M = 2000
const FAR: Camera = { ...INITIAL_CAMERA, distance: metres(DISTANCE_M), seconds: 0 }
const SCRIPT_ROUNDS = 20

const renderer = createRenderer(MASTER_SIDE)
const loaded = new Map<BenchCity, Promise<BenchSetup>>()

const fetchFile = (city: BenchCity, path: string): Promise<Response> =>
  fetch(`/cities/${city}/${path}`)

function setUp(name: BenchCity): Promise<BenchSetup> {
  const content: Content = {
    ...serverContent(''),
    async cityFile(path) {
      const response = await fetchFile(name, path)
      if (!response.ok) throw new Error(`${name} has no ${path}`)
      return response.blob()
    },
  }
  const setup = loaded.get(name) ?? loadCity(content).then((city) => ({ renderer, content, city }))
  loaded.set(name, setup)
  return setup
}

async function orbiting(city: BenchCity, query: string): Promise<Contender & { rig: Rig }> {
  const rig = new Rig(await setUp(city), query, { ...INITIAL_TWIN, camera: FAR })
  await rig.ready()
  return {
    rig,
    draw(round) {
      rig.change({ camera: { ...FAR, heading: degrees(HEADINGS[round] ?? 0) } })
      rig.draw()
    },
    finish: () => rig.finish(),
    dispose: () => rig.dispose(),
  }
}

/** Kupol at high and low quality, MapLibre with and without anti-aliasing, and deck.gl with it. */
export async function againstRivals(city: BenchCity): Promise<FrameTime[]> {
  const [high, low] = [await orbiting(city, 'quality=high'), await orbiting(city, 'quality=low')]
  high.draw(0)
  const { camera } = high.rig.view
  const fov = camera instanceof PerspectiveCamera ? camera.fov : NaN
  const { x: side } = renderer.getDrawingBufferSize(new Vector2())
  const orbit = { side, fov, pitch: FAR.pitch, headings: HEADINGS, distanceM: DISTANCE_M }
  const buildings = (await (await fetchFile(city, 'extrusions')).json()) as Extrusion[]
  const rivals = [
    await mapLibre(buildings, { ...orbit, antialias: true }),
    await mapLibre(buildings, { ...orbit, antialias: false }),
    await deckGl(buildings, { ...orbit, antialias: true }),
  ]
  return race([high, low, ...rivals], ROUNDS)
}

export async function sideBySide(cities: BenchCity[], query: string): Promise<FrameTime[]> {
  const contenders = []
  for (const city of cities) contenders.push(await orbiting(city, `quality=high&${query}`))
  return race(contenders, ROUNDS)
}

/** A master's frames, one straight after the other, from the moment of these requests. */
export async function during(cities: BenchCity[], requests: object[][]): Promise<FrameTime[]> {
  const contenders: Contender[] = []
  for (const city of cities) {
    const rig = new Rig(await setUp(city), 'view=dome&quality=high')
    for (const step of requests) {
      rig.draw()
      for (const request of step) {
        rig.change(applyRequest(rig.twin, TwinRequest.parse(request)).state)
      }
      await rig.ready()
    }
    contenders.push({
      draw: () => rig.draw(100),
      finish: () => rig.finish(),
      dispose: () => rig.dispose(),
    })
  }
  return race(contenders, SCRIPT_ROUNDS)
}
