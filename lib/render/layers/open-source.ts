import { RepeatWrapping, type Texture } from 'three'
import type { RasterInfo } from '@/lib/protocol/content'
import type { Layer } from '@/lib/protocol/layer'
import type { Legend } from '@/lib/protocol/legend'
import type { StreamName } from '@/lib/protocol/live'
import { errorMessage } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { decodeImage, type Decoding } from '@/lib/render/datasets/decoder'
import type { Movie } from '@/lib/render/datasets/movie'
import type { RasterCache } from '@/lib/render/datasets/raster-cache'
import { disposeTexture, imageTexture } from '@/lib/render/image-texture'
import { LiveStream, type StreamListener } from '@/lib/render/live/live-stream'

/** Where a layer's pixels come from. With no texture, it is a plain colour. */
export interface LayerSource {
  texture?: Texture
  /** What drifts along a flow layer's `texture`. */
  pattern?: Texture
  movie?: Movie
  /** It has a texture of its own, which comes and goes. */
  stream?: LiveStream
  legend?: Legend
  /** Why the layer cannot be drawn. */
  error?: string
  dispose?: () => void
}

/** A stream that takes longer to start appears late, rather than hold back the rest of its stack. */
const STREAM_WAIT_MS = 600

type ImageSource = LayerSource & Required<Pick<LayerSource, 'texture' | 'dispose'>>

/** Gets a layer's pixels, at most `side` of them a side. Its errors name the field. */
export type OpenSource = (layer: Layer, side: number) => Promise<LayerSource>

export function sourceOpener(
  content: Content,
  cache: RasterCache,
  streams: StreamListener,
): OpenSource {
  async function find(name: string, kind: RasterInfo['kind']): Promise<RasterInfo> {
    const [raster] = await content.rasters({ name })
    if (raster?.kind === kind) return raster
    throw new Error(
      `"${name}" is ${kind === 'image' ? 'a movie, not an image' : 'an image, not a movie'}`,
    )
  }

  async function image(name: string, decoding: Decoding): Promise<ImageSource> {
    const raster = await find(name, 'image')
    const loan = await cache.borrow(raster, decoding)
    const texture = imageTexture(loan.bitmap)
    function dispose(): void {
      texture.dispose()
      loan.giveBack()
    }
    return { texture, dispose, legend: raster.legend }
  }

  async function flow(name: string, patternName: string, side: number): Promise<LayerSource> {
    const field = await inField('raster', image(name, { side, raw: true }))
    const tile = await inField('flow.texture', image(patternName, { side, raw: false })).catch(
      (error: unknown) => {
        field.dispose()
        throw error
      },
    )
    tile.texture.wrapS = tile.texture.wrapT = RepeatWrapping
    function dispose(): void {
      field.dispose()
      tile.dispose()
    }
    return { ...field, pattern: tile.texture, dispose }
  }

  async function movie(name: string): Promise<LayerSource> {
    const opened = await cache.openMovie(await find(name, 'movie'))
    return { texture: opened.texture, movie: opened, dispose: () => opened.dispose() }
  }

  async function live(name: StreamName): Promise<LayerSource> {
    const stream = new LiveStream(content, name, streams)
    await Promise.race([
      stream.started,
      new Promise((resolve) => setTimeout(resolve, STREAM_WAIT_MS)),
    ])
    return { stream, dispose: () => stream.dispose() }
  }

  return async (layer, side) => {
    switch (layer.type) {
      case 'color':
        return {}
      case 'image':
        return inField('raster', image(layer.raster, { side, raw: false }))
      case 'flow':
        return flow(layer.raster, layer.flow.texture, side)
      case 'movie':
        return inField('raster', movie(layer.raster))
      case 'base64':
        return inField('base64', embedded(layer.base64, side))
      case 'ndi':
        return live(layer.ndi)
    }
  }
}

async function embedded(base64: string, side: number): Promise<LayerSource> {
  // The browser reads a data address without holding up the page, as `atob` would.
  const address = `data:;base64,${base64.replace(/^data:[^,]*,/, '')}`
  const response = await fetch(address).catch(() => {
    throw new Error('the text is not valid Base64')
  })
  const { bitmap } = await decodeImage(await response.blob(), 'the data', { side, raw: false })
  const texture = imageTexture(bitmap)
  return { texture, dispose: () => disposeTexture(texture) }
}

function inField<Value>(field: string, work: Promise<Value>): Promise<Value> {
  return work.catch((error: unknown) => {
    // The server's errors are about a `raster`, whichever field named it.
    throw new Error(`${field}: ${errorMessage(error).replace(/^raster: /, '')}`)
  })
}
