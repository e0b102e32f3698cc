import type { Layer } from '@/lib/protocol/layer'
import { errorMessage } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { decodeTexture, disposeTexture, type ImageTexture } from '@/lib/render/image-texture'

/** Where a layer's pixels come from. With no texture, it is a plain colour. */
export interface LayerSource {
  texture?: ImageTexture
  /** The derived layer that this is, whose legend explains it. */
  cityLayer?: string | null
  /** Why the layer cannot be drawn. */
  error?: string
}

/** Loads each file once, however many layers and requests name it. */
export class LayerSources {
  private readonly loads = new Map<string, Promise<LayerSource>>()
  private readonly failed = new Set<string>()

  constructor(private readonly content: Content) {}

  /** Never rejects: a layer that fails, fails alone. */
  load(layer: Layer): Promise<LayerSource> {
    const key = sourceKey(layer)
    const known = this.loads.get(key)
    if (known) return known

    const load = this.fetch(layer).catch((error: unknown) => {
      if (this.loads.get(key) === load) this.failed.add(key)
      return { error: errorMessage(error) }
    })
    this.loads.set(key, load)
    return load
  }

  /** Lets files that failed be tried again. */
  forgetFailures(): void {
    for (const key of this.failed) this.loads.delete(key)
    this.failed.clear()
  }

  keepOnly(layers: readonly Layer[]): void {
    const wanted = new Set(layers.map(sourceKey))
    for (const [key, load] of this.loads) {
      if (wanted.has(key)) continue
      this.loads.delete(key)
      this.failed.delete(key)
      void load.then(({ texture }) => texture && disposeTexture(texture))
    }
  }

  private async fetch(layer: Layer): Promise<LayerSource> {
    switch (layer.type) {
      case 'color':
        return {}
      case 'image': {
        const { file, cityLayer } = await this.content.raster(layer.raster)
        return { texture: await decodeTexture(file, `raster: "${layer.raster}"`), cityLayer }
      }
      case 'base64':
        return { texture: await decodeTexture(fromBase64(layer.base64), 'base64: the data') }
      default:
        throw new Error(`type: "${layer.type}" layers are not supported by this dome`)
    }
  }
}

function sourceKey(layer: Layer): string {
  if (layer.type === 'base64') return `base64 ${layer.base64}`
  return layer.type === 'image' ? `image ${layer.raster}` : layer.type
}

function fromBase64(text: string): Blob {
  try {
    const bytes = atob(text.replace(/^data:[^,]*,/, ''))
    return new Blob([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))])
  } catch {
    throw new Error('base64: the text is not valid Base64')
  }
}
