import type { Layer } from '@/lib/protocol/layer'
import type { LayerSources } from './layer-source'
import type { LayerSource } from './layer-types'

export interface ReadyLayer {
  layer: Layer
  source: LayerSource
}

/** Holds on to the old stack until every layer of the newest has loaded or failed. */
export class LayerLoader {
  /** What to draw, bottom first. It keeps its identity until the picture has to change. */
  ready: readonly ReadyLayer[] = []
  private latest: readonly Layer[] = []
  private latestLoads: Promise<LayerSource>[] = []
  private wanted?: Promise<LayerSource>[]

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
