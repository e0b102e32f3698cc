import type { Layer } from '@/lib/protocol/layer'
import { errorMessage } from '@/lib/protocol/problem'
import { LARGEST_SIDE } from '@/lib/render/datasets/decoder'
import { rendererOf, type LayerSource } from './layer-types'

/** What the images of a stack may take on the GPU. */
export const GPU_BUDGET_BYTES = 512 * 2 ** 20
/** Four channels, and a third more for the mipmaps. */
const BYTES_A_PIXEL = 16 / 3

/** Opens each source once, however many layers and requests name it. */
export class LayerSources {
  private readonly loads = new Map<string, Promise<LayerSource>>()
  private readonly failed = new Set<string>()
  private edition = 0

  constructor(private readonly open: (layer: Layer, side: number) => Promise<LayerSource>) {}

  /** One for each layer. None rejects: a layer that fails, fails alone. */
  load(layers: readonly Layer[]): Promise<LayerSource>[] {
    const side = sideWithinBudget(layers)
    return layers.map((layer) => {
      const key = `${this.edition} ${side} ${sourceKey(layer)}`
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
    this.edition++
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
    const load = this.open(layer, side).catch((error: unknown) => {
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
