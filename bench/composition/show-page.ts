// Plays the recorded show into the real renderer, and draws only the frames that are measured.
import { CITY_FILES, CityManifest } from '@/lib/protocol/city'
import type { JsonObject } from '@/lib/protocol/json'
import { serverContent } from '@/lib/render/content'
import type { Context2D } from '@/lib/render/overlay/text'
import { MAP_PAINT, measure } from './measure'
import { MOMENTS, type Moment, type ShowStep, type Still, type StudioSetup } from './moments'
import { seatView } from './seat-view'
import { Stage } from './stage'

const PAINTED_SIDE = 256
/** After a step: the signs have come, and none has shrunk. */
const START_MS = 3000
const READ_MS = 25_000
/** A sign's reading time starts with the first frame that has it, so time passes in steps. */
const TICK_MS = 10_000
/** Long enough for a sign to glide, and for a building to rise. */
const REST_MS = 5000

/** The requests that decide where the map's city is in the picture. */
const SHAPES_CITY: unknown[] = ['CameraRequest', 'PlanRequest', 'CompareRequest']
const PAINTING: JsonObject[] = [
  { role: 'client', type: 'LayerRequest', flush: true, layers: [MAP_PAINT] },
  { role: 'client', type: 'LightRequest', solar_time: 12 },
]

let nowMs = 0
let map: CityManifest
let planBefore = new Set<string>()
let master: Stage
let painted: Stage
let others: Record<string, Stage> = {}

export async function open({ token, size, address, allViews, fonts }: StudioSetup): Promise<void> {
  for (const [family, file] of Object.entries(fonts)) {
    const bytes = Uint8Array.from(atob(file), (character) => character.charCodeAt(0))
    document.fonts.add(await new FontFace(family, bytes, { weight: '100 900' }).load())
  }
  const stage = (view: string, width: number, height: number): Stage =>
    new Stage(serverContent(token), `${address}&${view}`, [width, height], () => nowMs)
  const manifest = await serverContent(token).cityFile(CITY_FILES.manifest)
  map = CityManifest.parse(JSON.parse(await manifest.text()))
  master = stage('view=dome', size, size)
  painted = stage('view=dome&overlay=0&quality=low', PAINTED_SIDE, PAINTED_SIDE)
  if (allViews) {
    others = {
      flat: stage('view=flat', size * 1.25, (size * 1.25 * 9) / 16),
      panorama: stage('view=panorama', size * 3, size / 2),
    }
  }
  await painted.receive(PAINTING)
}

export async function play(step: ShowStep, wanted: readonly Moment[]): Promise<Still[]> {
  const shown = [master, ...Object.values(others)]
  const tickAt = (ms: number): void => {
    nowMs = ms
    for (const stage of [painted, ...shown]) stage.tick()
  }
  await painted.receive(step.messages.filter(({ type }) => SHAPES_CITY.includes(type)))
  for (const stage of shown) await stage.receive(step.messages)
  const startMs = nowMs
  tickAt(startMs)

  const flightMs = master.pipeline.scene.rig.msLeft(startMs)
  const after: Record<Moment, number> = {
    start: START_MS,
    read: Math.max(READ_MS, flightMs + REST_MS),
  }
  const stills = MOMENTS.flatMap((moment) => {
    const endMs = startMs + after[moment]
    while (endMs - nowMs > REST_MS) tickAt(Math.min(nowMs + TICK_MS, endMs - REST_MS))
    nowMs = endMs
    return wanted.includes(moment) ? [still(step, moment)] : []
  })
  planBefore = new Set(master.pipeline.scene.state.plan.map((change) => JSON.stringify(change)))
  return stills
}

function still({ scene, phase }: ShowStep, moment: Moment): Still {
  const picture = master.picture()
  const { mask, ...composition } = measure(master, painted.picture(), { map, planBefore })
  const pictures: Record<string, Context2D> = {
    master: picture,
    seat: seatView(picture, master.options),
    mask,
  }
  for (const [view, stage] of Object.entries(others)) pictures[view] = stage.picture()
  const label = [scene, phase, moment].filter(Boolean).join(' · ')
  const files = Object.entries(pictures).map(([name, ctx]) => [name, labelled(ctx, label)] as const)
  return { ...composition, moment, pictures: Object.fromEntries(files) }
}

function labelled(ctx: Context2D, label: string): string {
  ctx.font = '500 12px "Inter Variable"'
  ctx.fillStyle = '#000'
  ctx.fillRect(0, 0, ctx.measureText(label).width + 8, 16)
  ctx.fillStyle = '#fff'
  ctx.fillText(label, 4, 12)
  return ctx.canvas.toDataURL()
}
