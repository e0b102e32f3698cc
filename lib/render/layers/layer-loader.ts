import type { Layer } from '@/lib/protocol/layer'
import type { LayerSource, LayerSources } from './layer-source'

export interface ReadyLayer {
  layer: Layer
  source: LayerSource
}

/** Holds on to the old stack until every layer of the newest has loaded or failed. */
export class LayerLoader {
  /** What to draw, bottom first. It keeps its identity until the picture has to change. */
  ready: readonly ReadyLayer[] = []
  private wanted?: Promise<ReadyLayer[]>

  constructor(
    private readonly sources: LayerSources,
    private readonly onLoaded: () => void,
  ) {}

  get isLoading(): boolean {
    return this.wanted !== undefined
  }

  /** Resolves with the errors by layer id, even if a later stack has overtaken this one. */
  async load(layers: readonly Layer[], retryFailures: boolean): Promise<Map<string, string>> {
    if (retryFailures) this.sources.forgetFailures()
    const loading = Promise.all(
      layers.map(async (layer) => ({ layer, source: await this.sources.load(layer) })),
    )
    this.wanted = loading
    const loaded = await loading

    if (this.wanted === loading) {
      this.wanted = undefined
      this.adopt(loaded.filter(({ source }) => source.error === undefined))
      this.sources.keepOnly(layers)
      this.onLoaded()
    }
    return new Map(loaded.map(({ layer, source }) => [layer.id, source.error ?? '']))
  }

  dispose(): void {
    this.wanted = undefined
    this.ready = []
    this.sources.keepOnly([])
  }

  private adopt(stack: readonly ReadyLayer[]): void {
    const unchanged =
      stack.length === this.ready.length &&
      stack.every(({ layer }, at) => layer === this.ready[at]?.layer)
    if (!unchanged) this.ready = stack
  }
}
