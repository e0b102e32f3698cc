import type { Layer } from '@/lib/protocol/layer'
import { Scenario } from '@/lib/protocol/plan'
import { errorMessage } from '@/lib/protocol/problem'
import { LARGEST_SIDE } from '@/lib/render/datasets/decoder'
import { rendererOf, type LayerSource } from './layer-types'

export interface ReadyLayer {
  layer: Layer
  source: LayerSource
}

/** Holds on to the old stack until every layer of the newest has loaded or failed. */
export class LayerLoader {
  /** What to draw, bottom first. The list keeps its identity until the picture has to change. */
  ready: readonly ReadyLayer[] = []
  private latest: readonly Layer[] = []
  private latestLoads: Promise<LayerSource>[] = []
  private wanted?: Promise<LayerSource>[]
  private isFollowing = false

  constructor(
    private readonly sources: LayerSources,
    private readonly onLoaded: () => void,
  ) {}

  get isLoading(): boolean {
    return this.wanted !== undefined
  }

  /** Resolves with the errors by layer id, even if a later stack has overtaken this one. */
  async load(layers: readonly Layer[], retryFailures: boolean): Promise<Map<string, string>> {
    if (retryFailures) this.sources.retryFailures()
    const loads = this.sources.load(layers)
    const isResent =
      layers === this.latest && loads.every((load, at) => load === this.latestLoads[at])
    if (!isResent) {
      this.latest = layers
      this.latestLoads = this.wanted = loads
    }
    const sources = await Promise.all(loads)
    const loaded = layers.map((layer, at) => ({ layer, source: sources[at] ?? {} }))

    if (this.wanted === loads) {
      this.wanted = undefined
      this.adopt(loaded.filter(({ source }) => source.error === undefined))
      this.sources.keepOnly(loads)
      this.onLoaded()
    }
    await Promise.all(sources.flatMap(({ stream }) => stream?.started ?? []))
    return new Map(
      loaded.map(({ layer, source }) => [layer.id, source.error ?? source.stream?.problem ?? '']),
    )
  }

  /** Takes up files that have changed. */
  async reload(): Promise<void> {
    this.sources.expire()
    await this.load(this.latest, true)
  }

  /** Has the layers that are computed from the plan follow it, one round of requests at a time. */
  async follow(scenario: Scenario): Promise<void> {
    this.sources.scenario = scenario
    if (this.isFollowing) return
    this.isFollowing = true
    for (let asked; asked !== this.sources.scenario;) {
      asked = this.sources.scenario
      await this.load(this.latest, false)
    }
    this.isFollowing = false
  }

  dispose(): void {
    this.wanted = undefined
    this.ready = this.latest = this.latestLoads = []
    this.sources.keepOnly([])
  }

  private adopt(stack: readonly ReadyLayer[]): void {
    const unchanged =
      haveSameSources(stack, this.ready) &&
      stack.every(({ layer }, at) => layer === this.ready[at]?.layer)
    if (!unchanged) this.ready = stack
  }
}

export function hasPicture({ source }: ReadyLayer): boolean {
  return !source.stream || source.stream.texture !== undefined
}

export function haveSameSources(a: readonly ReadyLayer[], b: readonly ReadyLayer[]): boolean {
  return a.length === b.length && a.every(({ source }, at) => source === b[at]?.source)
}

/** What the images of a stack may take on the GPU. */
export const GPU_BUDGET_BYTES = 512 * 2 ** 20
/** Four channels, and a third more for the mipmaps. */
const BYTES_A_PIXEL = 16 / 3

/** Opens each source once, however many layers and requests name it. */
export class LayerSources {
  scenario = Scenario.parse({})
  private readonly loads = new Map<string, Promise<LayerSource>>()
  private readonly failed = new Set<string>()
  private generation = 0

  constructor(
    private readonly open: (layer: Layer, side: number, scenario: Scenario) => Promise<LayerSource>,
  ) {}

  /** One for each layer. None rejects: a layer that fails, fails alone. */
  load(layers: readonly Layer[]): Promise<LayerSource>[] {
    const side = sideWithinBudget(layers)
    return layers.map((layer) => {
      const plan = rendererOf(layer).scenarioKey?.(layer, this.scenario) ?? ''
      const key = `${this.generation} ${plan} ${side} ${sourceKey(layer)}`
      const load = this.loads.get(key) ?? this.start(key, layer, side)
      this.loads.set(key, load)
      return load
    })
  }

  /** Lets files that failed be tried again. */
  retryFailures(): void {
    for (const key of this.failed) this.loads.delete(key)
    this.failed.clear()
  }

  /** Has the next load look at every file again. */
  expire(): void {
    this.generation++
  }

  keepOnly(wanted: readonly Promise<LayerSource>[]): void {
    for (const [key, load] of this.loads) {
      if (wanted.includes(load)) continue
      this.loads.delete(key)
      this.failed.delete(key)
      void load.then((source) => source.dispose?.())
    }
  }

  private start(key: string, layer: Layer, side: number): Promise<LayerSource> {
    const load = this.open(layer, side, this.scenario).catch((error: unknown) => {
      if (this.loads.get(key) === load) this.failed.add(key)
      return { error: errorMessage(error) }
    })
    return load
  }
}

/** A tall stack gets coarser images. */
function sideWithinBudget(layers: readonly Layer[]): number {
  const sources = new Map(layers.map((layer) => [sourceKey(layer), rendererOf(layer).textures]))
  const images = [...sources.values()].reduce((sum, textures) => sum + textures, 0)
  let side = LARGEST_SIDE
  while (images * side * side * BYTES_A_PIXEL > GPU_BUDGET_BYTES) side /= 2
  return side
}

function sourceKey(layer: Layer): string {
  return `${layer.type} ${rendererOf(layer).sourceKey(layer)}`
}
