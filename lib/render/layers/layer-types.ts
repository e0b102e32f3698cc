import { RepeatWrapping, type Texture } from 'three'
import type { RasterInfo } from '@/lib/protocol/content'
import { impactRasterOf } from '@/lib/protocol/impacts'
import type { Layer, LayerType } from '@/lib/protocol/layer'
import type { Legend } from '@/lib/protocol/legend'
import type { Scenario } from '@/lib/protocol/plan'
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
  /** A stream has a texture of its own, which comes and goes. */
  stream?: LiveStream
  legend?: Legend
  /** Why the layer cannot be drawn. */
  error?: string
  dispose?: () => void
}

/** What a layer's source is opened with. */
interface SourceContext {
  content: Content
  cache: RasterCache
  streams: StreamListener
  /** The most pixels a side that an image may have. */
  side: number
  /** What an impact's map is computed for. */
  scenario: Scenario
}

/** What a type asks of the one shader that paints all layers. */
interface LayerPaint {
  /** Multiplies the texture. White by default. */
  color?: string
  /** Drifts the source's `pattern`: a tile's metres, the tiles passed in a cycle, and its phase. */
  flow?: [tileM: number, tiles: number, phase: number]
}

/** All that the renderer knows about one type of layer. */
interface LayerRenderer<Typed extends Layer> {
  /** Layers of one type share a source if their keys are equal. */
  sourceKey(layer: Typed): string
  /** What its source is computed from, if from the plan. It is opened again when that differs. */
  scenarioKey?(layer: Typed, scenario: Scenario): string
  /** How many textures a source takes of the GPU's budget. */
  textures: number
  /** Errors name the layer's field that is at fault. */
  open(layer: Typed, context: SourceContext): Promise<LayerSource>
  paint?(layer: Typed, nowMs: number): LayerPaint
  /** Whether it needs frame after frame. A stream does not, since it asks when it has one. */
  isAnimated?(layer: Typed): boolean
  /** Called in every frame. Returns a number that differs whenever the layer's picture does. */
  animate?(layer: Typed, source: LayerSource, nowMs: number): number | undefined
}

const FLOW_CYCLE_SECONDS = 4
const SMALLEST_TILE_M = 0.01
/** A stream that takes longer to start appears late, rather than hold back the rest of its stack. */
const STREAM_WAIT_MS = 600

const LAYER_RENDERERS: { [Type in LayerType]: LayerRenderer<Layer & { type: Type }> } = {
  color: {
    sourceKey: () => '',
    textures: 0,
    open: () => Promise.resolve({}),
    paint: ({ color }) => ({ color }),
  },

  image: {
    sourceKey: ({ raster }) => raster,
    textures: 1,
    scenarioKey({ raster }, scenario) {
      const impact = impactRasterOf(raster)?.impact
      return impact ? JSON.stringify(impact === 'flood' ? scenario : scenario.changes) : ''
    },
    open: ({ raster }, context) =>
      inField('raster', (impactRasterOf(raster) ? openImpactMap : openImage)(raster, context)),
  },

  base64: {
    sourceKey: ({ base64 }) => base64,
    textures: 1,
    open: ({ base64 }, { side }) => inField('base64', openBase64(base64, side)),
  },

  flow: {
    sourceKey: ({ raster, flow }) => JSON.stringify([raster, flow.texture]),
    textures: 2,
    async open({ raster, flow }, context) {
      const field = await inField('raster', openImage(raster, context, { raw: true }))
      const tile = await inField('flow.texture', openImage(flow.texture, context)).catch(
        (error: unknown) => {
          field.dispose()
          throw error
        },
      )
      tile.texture.wrapS = tile.texture.wrapT = RepeatWrapping
      const dispose = (): void => [field, tile].forEach((image) => image.dispose())
      return { ...field, pattern: tile.texture, dispose }
    },
    paint({ flow: { scale, speed } }, nowMs) {
      const phase = (nowMs / 1000 / FLOW_CYCLE_SECONDS) % 1
      return { flow: [Math.max(scale, SMALLEST_TILE_M), speed * FLOW_CYCLE_SECONDS, phase] }
    },
    isAnimated: ({ flow }) => flow.speed !== 0,
    animate: (_layer, _source, nowMs) => nowMs,
  },

  movie: {
    // Each layer has a player of its own, since it has its own speed.
    sourceKey: ({ raster, id }) => JSON.stringify([raster, id]),
    textures: 1,
    async open({ raster }, { content, cache }) {
      const opening = findRaster(content, raster, 'movie').then((file) => cache.openMovie(file))
      const movie = await inField('raster', opening)
      return { texture: movie.texture, movie, dispose: () => movie.dispose() }
    },
    isAnimated: ({ movie }) => movie.speed > 0,
    animate(layer, { movie }, nowMs) {
      movie?.play(layer.movie.speed, nowMs)
      return movie?.texture.version
    },
  },

  ndi: {
    sourceKey: ({ ndi }) => JSON.stringify(ndi),
    textures: 1,
    async open({ ndi }, { content, streams }) {
      const stream = new LiveStream(content, ndi, streams)
      const waited = new Promise((resolve) => setTimeout(resolve, STREAM_WAIT_MS))
      await Promise.race([stream.started, waited])
      return { stream, dispose: () => stream.dispose() }
    },
    animate: (_layer, { stream }) => stream?.version,
  },
}

export function rendererOf({ type }: Layer): LayerRenderer<Layer> {
  return LAYER_RENDERERS[type]
}

async function findRaster(
  content: Content,
  name: string,
  kind: RasterInfo['kind'],
): Promise<RasterInfo> {
  const [raster] = await content.rasters({ name })
  if (raster?.kind === kind) return raster
  throw new Error(
    `"${name}" is ${kind === 'image' ? 'a movie, not an image' : 'an image, not a movie'}`,
  )
}

async function openImage(
  name: string,
  { content, cache, side }: SourceContext,
  { raw }: Pick<Decoding, 'raw'> = { raw: false },
): Promise<LayerSource & Required<Pick<LayerSource, 'texture' | 'dispose'>>> {
  const raster = await findRaster(content, name, 'image')
  const loan = await cache.borrow(raster, { side, raw })
  const texture = imageTexture(loan.bitmap)
  function dispose(): void {
    texture.dispose()
    loan.giveBack()
  }
  return { texture, dispose, legend: raster.legend }
}

async function openImpactMap(
  name: string,
  { content, scenario, side }: SourceContext,
): Promise<LayerSource> {
  const [{ legend }, file] = await Promise.all([
    findRaster(content, name, 'image'),
    content.impactMap(name, scenario),
  ])
  return { ...(await openFile(file, `"${name}"`, side)), legend }
}

async function openBase64(base64: string, side: number): Promise<LayerSource> {
  // The browser reads a data address without holding up the page, as `atob` would.
  const address = `data:;base64,${base64.replace(/^data:[^,]*,/, '')}`
  const response = await fetch(address).catch(() => {
    throw new Error('the text is not valid Base64')
  })
  return openFile(await response.blob(), 'the data', side)
}

async function openFile(file: Blob, name: string, side: number): Promise<LayerSource> {
  const { bitmap } = await decodeImage(file, name, { side, raw: false })
  const texture = imageTexture(bitmap)
  return { texture, dispose: () => disposeTexture(texture) }
}

function inField<Value>(field: string, work: Promise<Value>): Promise<Value> {
  return work.catch((error: unknown) => {
    // The server's errors are about a `raster`, whichever field named it.
    throw new Error(`${field}: ${errorMessage(error).replace(/^raster: /, '')}`)
  })
}
