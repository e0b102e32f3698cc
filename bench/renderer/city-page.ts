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
import { createRenderer, Rig, UNTIL_BAKED, type BenchSetup } from './rig'
import { deckGl, mapLibre } from './rivals'

const ROUNDS = 8
/** One turn round the city, so that no side of it is favoured. */
const HEADINGS = times(WARM_UP + ROUNDS, (round) => 20 + (round * 360) / ROUNDS)
const DISTANCE_M = 2000
/** It counts as moving, but each frame's heading is the one that it is given. */
const FAR: Camera = { ...INITIAL_CAMERA, distance: metres(DISTANCE_M), orbit: 1e-6, seconds: 0 }
/** How far an orbit of 5° a second turns in one frame of 60. */
const FRAME_DEGREES = 5 / 60
const SCRIPT_ROUNDS = 10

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
    rasters: (which) =>
      Promise.resolve(
        which && 'name' in which
          ? [{ ...which, kind: 'image', source: 'city', bytes: 1, version: name }]
          : [],
      ),
    raster: (raster) => content.cityFile(`layers/${raster}.png`),
  }
  const setup = loaded.get(name) ?? loadCity(content).then((city) => ({ renderer, content, city }))
  loaded.set(name, setup)
  return setup
}

/** It has been round once, so that its meshes and shaders are ready, as MapLibre's tiles are. */
async function orbiting(
  city: BenchCity,
  query: string,
  { layers = [], sunMoves = false }: { layers?: object[]; sunMoves?: boolean } = {},
): Promise<Contender & { rig: Rig }> {
  const rig = new Rig(await setUp(city), query, { ...INITIAL_TWIN, camera: FAR })
  function draw(round: number, framesBefore = 0): void {
    const { light } = INITIAL_TWIN
    const heading = (HEADINGS[round] ?? 0) - framesBefore * FRAME_DEGREES
    rig.change({ camera: { ...FAR, heading: degrees(heading) } })
    if (sunMoves) rig.change({ light: { ...light, solar_time: light.solar_time - heading / 4000 } })
    rig.draw()
  }
  /** A timed frame follows its neighbour, as in a real orbit, and not a leap of an eighth of a turn. */
  function prepare(round: number): void {
    draw(round, 1)
  }
  await rig.show(layers)
  for (const round of HEADINGS.keys()) {
    draw(round)
    await rig.scene.meshes.compiled()
  }
  return { ...rig.contender, rig, prepare, draw }
}

/** A bare city, one with a layer, and one whose light changes in every frame. */
export async function atWork(city: BenchCity): Promise<FrameTime[]> {
  const layers = [{ type: 'image', id: 'noise', raster: 'noise', opacity: 0.6 }]
  const contenders = []
  for (const work of [{}, { layers }, { sunMoves: true }]) {
    contenders.push(await orbiting(city, 'quality=high', work))
  }
  return race(contenders, ROUNDS)
}

/** Kupol at high and low quality, MapLibre with and without anti-aliasing, and deck.gl with it. */
export async function againstRivals(city: BenchCity): Promise<FrameTime[]> {
  const [high, low] = [await orbiting(city, 'quality=high'), await orbiting(city, 'quality=low')]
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
    for (const [at, step] of requests.entries()) {
      for (const request of step) {
        rig.change(applyRequest(rig.twin, TwinRequest.parse(request)).state)
      }
      await rig.ready(at === 0 ? UNTIL_BAKED : [0])
    }
    contenders.push({
      draw: () => rig.draw(150),
      finish: () => rig.finish(),
      dispose: () => rig.dispose(),
    })
  }
  return race(contenders, SCRIPT_ROUNDS)
}
