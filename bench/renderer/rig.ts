import { Vector2, WebGLRenderer } from 'three'
import { Layer } from '@/lib/protocol/layer'
import { CityScene } from '@/lib/render/city-scene'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { Content } from '@/lib/render/content'
import { Decals } from '@/lib/render/decals'
import { PlanSource } from '@/lib/render/plan/plan-source'
import { domeView } from '@/lib/render/views/dome-view'
import { flatView } from '@/lib/render/views/straight-views'
import type { CityView } from '@/lib/render/views/view'
import { parseViewOptions, type ViewOptions } from '@/lib/render/views/view-options'
import { INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { finish, type Contender } from './race'

export interface BenchSetup {
  renderer: WebGLRenderer
  content: Content
  city: LoadedCity
}

/** Long enough for the ground to be baked, and for any fade to end between two frames. */
const FRAME_GAP_MS = 2000
export const UNTIL_BAKED = [0, FRAME_GAP_MS, FRAME_GAP_MS]

export function createRenderer(side: number): WebGLRenderer {
  const renderer = new WebGLRenderer({ alpha: false, antialias: false, depth: false })
  renderer.setSize(side, side, false)
  return renderer
}

/** The dome's own scene, on a clock that the benchmark turns. */
export class Rig {
  readonly decals: Decals
  readonly scene: CityScene
  readonly view: CityView
  nowMs = 0
  private readonly options: ViewOptions
  private readonly plan: PlanSource

  /** `query` is as in the dome's address. A `view` takes the place of the one that it names. */
  constructor(
    private readonly setup: BenchSetup,
    query: string,
    public twin = INITIAL_TWIN,
    view?: CityView,
  ) {
    const parsed = parseViewOptions(query)
    if ('problem' in parsed) throw new Error(parsed.problem)
    const options = (this.options = parsed.options)
    this.view = view ?? (options.view === 'dome' ? domeView(() => options) : flatView())
    this.decals = new Decals(setup.content, {
      onChange() {},
      onLayerProblem() {},
      onPreloadProgress() {},
    })
    this.plan = new PlanSource(setup.content, () => {})
    this.plan.startOver(setup.city)
    this.scene = new CityScene(setup.city, this.decals, this.view, twin, 0)
  }

  /** Resolves once all that the state needs is loaded and compiled, over frames so far apart. */
  async ready(gapsMs = [0]): Promise<void> {
    const problem = await this.plan.planProblem()
    if (problem) throw new Error(problem)
    for (const gapMs of gapsMs) {
      this.draw(gapMs)
      await this.scene.meshes.compiled()
    }
  }

  async show(layers: object[]): Promise<void> {
    const errors = await this.decals.layers.load(
      layers.map((layer) => Layer.parse(layer)),
      true,
    )
    for (const error of errors.values()) if (error) throw new Error(error)
  }

  change(fields: Partial<TwinState>): void {
    this.twin = { ...this.twin, ...fields }
    this.scene.follow(this.twin, this.nowMs)
    this.plan.follow(this.twin)
  }

  tick(gapMs = FRAME_GAP_MS): number {
    return (this.nowMs += gapMs)
  }

  draw(gapMs?: number): void {
    const { renderer } = this.setup
    const pixels = renderer.getDrawingBufferSize(new Vector2())
    this.scene.showPlan(this.plan, this.tick(gapMs))
    this.scene.draw(renderer, { target: null, pixels }, this.options, this.nowMs)
  }

  finish(): void {
    finish(this.setup.renderer.getContext())
  }

  /** Each of its frames is the next of its own orbit. */
  get contender(): Contender {
    return { draw: () => this.draw(), finish: () => this.finish(), dispose: () => this.dispose() }
  }

  dispose(): void {
    this.scene.dispose()
    this.decals.dispose()
  }
}
