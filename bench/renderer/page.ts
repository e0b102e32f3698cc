// This runs in the browser. It times and counts what the dome does with the built-in town.
import { Vector2 } from 'three'
import { times } from '@/lib/geometry/lists'
import type { Camera } from '@/lib/protocol/camera'
import { DERIVED_LAYERS } from '@/lib/protocol/city'
import { degrees, mapShare, metres } from '@/lib/protocol/units'
import { loadCity } from '@/lib/render/city/load-city'
import { serverContent } from '@/lib/render/content'
import { QUALITIES } from '@/lib/render/quality/quality'
import { flatView } from '@/lib/render/views/straight-views'
import { perspectiveDetail, type CityView } from '@/lib/render/views/view'
import { INITIAL_TWIN } from '@/lib/twin/state'
import { CubeMaster } from './cube-master'
import { ADJUSTMENTS, LAYERS, MASTER_SIDE, SCENE_CHANGES, type Figures } from './figures'
import type { GlCounts } from './gl-spy'
import { race, type Contender } from './race'
import { createRenderer, Rig, UNTIL_BAKED, type BenchSetup } from './rig'

const HIGH: Camera = { ...INITIAL_TWIN.camera, orbit: 3 }
const LOW: Camera = { ...HIGH, distance: metres(120), pitch: degrees(20) }
const ROUNDS = 5

const MASTER = 'view=dome&quality=high'

const image = (raster: string, id = raster): object => ({ type: 'image', id, raster, opacity: 0.3 })
const domeRig = (setup: BenchSetup, camera: Camera): Rig =>
  new Rig(setup, MASTER, { ...INITIAL_TWIN, camera })
const frameTimes = (contenders: Contender[], rounds: number): number[] =>
  race(contenders, rounds).map(({ frameMs }) => frameMs)

/** A straight lens whose meshes are fitted for all six sides of a cube. */
function allAroundView({ spanScale }: CityView): CityView {
  const detail = perspectiveDetail(MASTER_SIDE / Math.PI, () => true)
  return { ...flatView(), spanScale, detail: () => detail }
}

async function masterAgainstCube(setup: BenchSetup, camera: Camera): Promise<number[]> {
  const ours = domeRig(setup, camera)
  const straight = new Rig(setup, MASTER, ours.twin, allAroundView(ours.view))
  for (const rig of [ours, straight]) await rig.show([image('noise')])
  // This bakes the shadows and the layer for the cube, which then only draws the meshes.
  for (const rig of [ours, straight]) await rig.ready(UNTIL_BAKED)
  straight.draw()
  const cubes = [QUALITIES.high.samples, 0].map((samples): Contender => {
    const cube = new CubeMaster(MASTER_SIDE, samples)
    const draw = (): void =>
      cube.draw(setup.renderer, straight.scene.meshes.world, ours.view.camera)
    return { ...straight.contender, draw }
  })
  return frameTimes([ours.contender, ...cubes], ROUNDS)
}

async function manyLayersAgainstOne(setup: BenchSetup): Promise<number[]> {
  const [many, one] = [domeRig(setup, HIGH), domeRig(setup, HIGH)]
  const rasterOf = (at: number): string => DERIVED_LAYERS[at % DERIVED_LAYERS.length] ?? ''
  await many.show(times(LAYERS, (at) => image(rasterOf(at), String(at))))
  await one.show([image('noise')])
  for (const rig of [many, one]) await rig.ready(UNTIL_BAKED)
  return frameTimes([many.contender, one.contender], ROUNDS * 3)
}

async function callsOf(work: () => Promise<void> | void): Promise<GlCounts> {
  const before = { ...window.glCounts }
  await work()
  const names = Object.keys(before) as (keyof GlCounts)[]
  const added = names.map((name) => [name, window.glCounts[name] - before[name]])
  return Object.fromEntries(added) as GlCounts
}

async function economy(
  rig: Rig,
): Promise<Pick<Figures, 'adjustments' | 'shadowDraws' | 'stillDraws'>> {
  await rig.show([image('noise')])
  rig.draw()
  const adjustments = await callsOf(async () => {
    for (let step = 1; step <= ADJUSTMENTS; step++) {
      const crop = { type: 'circle', circle: { radius: step / ADJUSTMENTS } }
      await rig.show([{ ...image('noise'), opacity: step / ADJUSTMENTS, crop }])
      rig.draw()
    }
  })
  rig.change({ light: { ...INITIAL_TWIN.light, solar_time: 12 } })
  const sunMoving = await callsOf(() => rig.draw())

  rig.change({ camera: { ...HIGH, orbit: 0, seconds: 0 } })
  rig.draw()
  const still = await callsOf(() => {
    for (let frame = 0; frame < 10; frame++) if (rig.scene.isMoving(rig.tick())) rig.draw()
  })
  const shadowDraws = { orbiting: adjustments.shadowDraws, sunMoving: sunMoving.shadowDraws }
  return { adjustments, shadowDraws, stillDraws: still.draws }
}

/** Each scene has an image that has never been seen, a file, and markers of its own. */
async function memory(
  { renderer }: BenchSetup,
  rig: Rig,
): Promise<Record<'heapBytes' | 'glObjects', number[]>> {
  const ctx = document.createElement('canvas').getContext('2d')
  const weights = { heapBytes: [] as number[], glObjects: [] as number[] }
  rig.decals.compositor.resize(new Vector2(64, 48), new Vector2(4, 3), 64)

  for (const changes of [100, SCENE_CHANGES]) {
    for (let scene = 0; scene < changes; scene++) {
      ctx?.fillText(String(scene), (scene * 7) % 300, (scene * 13) % 150)
      const drawing = { type: 'base64', id: 'drawing', base64: ctx?.canvas.toDataURL() }
      await rig.show([
        drawing,
        scene % 2 ? image('ripples') : { type: 'color', id: 'tint', color: '#123' },
      ])
      const [u, v, radius] = [mapShare(0.5), mapShare(0.5), mapShare(0.1)]
      rig.decals.markers.paths.follow([{ id: scene, u, v, radius }], rig.nowMs)
      rig.decals.paint(renderer, rig.tick())
    }
    await new Promise((resolve) => setTimeout(resolve, 200))
    globalThis.gc?.()
    weights.heapBytes.push((performance as unknown as ChromePerformance).memory.usedJSHeapSize)
    weights.glObjects.push(window.glCounts.liveObjects)
  }
  return weights
}

interface ChromePerformance {
  memory: { usedJSHeapSize: number }
}

export async function measure(token: string): Promise<unknown> {
  const content = serverContent(token)
  const renderer = createRenderer(MASTER_SIDE)
  const setup = { renderer, content, city: await loadCity(content) }
  const gl = renderer.getContext()
  const gpu: unknown = gl.getParameter(
    gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
  )

  const frames = {
    highMaster: await masterAgainstCube(setup, HIGH),
    lowMaster: await masterAgainstCube(setup, LOW),
    layers: await manyLayersAgainstOne(setup),
  }
  // Nothing is timed from here on, so a small picture will do.
  renderer.setSize(128, 128, false)
  const rig = domeRig(setup, HIGH)
  return { gpu, ...frames, ...(await economy(rig)), ...(await memory(setup, rig)) }
}
