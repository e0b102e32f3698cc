// All that the dashboard knows of each type of layer.
import { Film, Radio, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { folded } from '@/components/presenter/format'
import { ImpactFace } from '@/components/presenter/plan/impact-face'
import { impactMapName } from '@/components/presenter/plan/impact-kinds'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { CityManifest } from '@/lib/protocol/city'
import { impactRasterOf } from '@/lib/protocol/impacts'
import { Layer, type LayerType } from '@/lib/protocol/layer'
import type { StreamName } from '@/lib/protocol/live'
import { ColorChoice } from './color-choice'
import { isDirectors } from './markers'
import { useStill, type StillSource } from './stills'
import type { LayerEdit } from './use-picture-editor'

type LayerOfType<Type extends LayerType> = Extract<Layer, { type: Type }>

interface DashboardLayerType<Type extends LayerType> {
  name: string
  /** What a layer without a raster is called, if not by its id. */
  title?: (layer: LayerOfType<Type>) => string
  /** A still picture of the layer, filling its parent. */
  Face: (props: { layer: LayerOfType<Type> }) => ReactElement | null
  /** Lies over the thumbnail. */
  Badge?: LucideIcon
  /** Its entries in the picker, which lists every dataset after them. */
  offers?: (streams: StreamName[]) => { name: string; layer: Layer }[]
  /** Its settings besides opacity, emission and crop. */
  Controls?: (props: {
    layer: LayerOfType<Type>
    onChange: (change: LayerEdit) => void
  }) => ReactElement
}

const COLOR_LAYER = Layer.parse({ id: 'Colour', type: 'color', color: '#3d9bff', opacity: 0.4 })
/** A flow's texture is too fine to see at this size, so its mask gets one tint. */
const FLOW_TINT = '#7cc4ff99'

const TYPES: { [Type in LayerType]: DashboardLayerType<Type> } = {
  color: {
    name: 'Colour',
    Face: ({ layer }) => <span className="absolute inset-0" style={{ background: layer.color }} />,
    offers: () => [{ name: 'A colour', layer: COLOR_LAYER }],
    Controls: ({ layer, onChange }) => (
      <ColorChoice current={layer.color} onPick={(color) => onChange({ color })} />
    ),
  },
  ndi: {
    name: 'Live stream',
    title: ({ ndi }) => ndi.stream,
    Face: () => null,
    Badge: Radio,
    offers: (streams) =>
      streams.map((ndi) => ({
        name: ndi.machine ? `${ndi.stream} on ${ndi.machine}` : ndi.stream,
        layer: streamLayer(ndi),
      })),
  },
  image: {
    name: 'Image',
    Face({ layer: { raster } }) {
      const impact = impactRasterOf(raster)
      return impact ? <ImpactFace raster={raster} {...impact} /> : <RasterFace raster={raster} />
    },
  },
  base64: {
    name: 'Image',
    Face: ({ layer }) => (
      <img src={dataAddress(layer.base64)} alt="" className="absolute size-full" />
    ),
  },
  movie: {
    name: 'Movie',
    Face: ({ layer }) => <RasterFace raster={layer.raster} movie />,
    Badge: Film,
  },
  flow: {
    name: 'Flow',
    Face({ layer }) {
      const still = useStill({ raster: layer.raster })
      const style = { background: FLOW_TINT, mask: `url(${still}) center / 100% 100%` }
      return still ? <span className="absolute inset-0" style={style} /> : null
    },
  },
}

export function layerType<Type extends LayerType>(type: Type): DashboardLayerType<Type> {
  return TYPES[type]
}

export function layerOffers(streams: StreamName[]): { name: string; layer: Layer }[] {
  return Object.values(TYPES).flatMap(({ offers }) => offers?.(streams) ?? [])
}

function RasterFace(source: StillSource): ReactElement | null {
  const still = useStill(source)
  return still ? <img src={still} alt="" className="absolute size-full" /> : null
}

/** Browsers tell PNG, JPEG and WebP apart by their content. */
function dataAddress(base64: string): string {
  return `data:image/png;base64,${base64.replace(/^data:[^,]*,/, '')}`
}

export function streamLayer(ndi: StreamName): Layer {
  return Layer.parse({ id: ndi.stream, type: 'ndi', ndi, emission: 1 })
}

/** It shows its exact colours, since they stand for numbers. */
export function impactLayer(raster: string): Layer {
  return Layer.parse({ id: raster, type: 'image', raster, emission: 1, opacity: 0.8 })
}

export function showsStream(layer: Layer, stream: string): boolean {
  return layer.type === 'ndi' && folded(layer.ndi.stream) === folded(stream)
}

const FOLDERS_AND_EXTENSION = /^.*[/\\]|\.(png|jpe?g|webp|mp4|webm)$/gi

/** A derived layer goes by the title of its legend, and a dataset by its file's name. */
export function rasterName(raster: string, city: CityManifest | undefined): string {
  const impact = impactRasterOf(raster)
  if (impact) return impactMapName(impact)
  const derived = city?.layers.find(({ name }) => name === raster.toLowerCase())
  return derived
    ? inReaderLanguage(derived.legend.title)
    : raster.replace(FOLDERS_AND_EXTENSION, '')
}

export function layerName(layer: Layer, city: CityManifest | undefined): string {
  if ('raster' in layer) return rasterName(layer.raster, city)
  if (isDirectors(layer)) return 'The audience’s answers'
  return layerType(layer.type).title?.(layer) ?? layer.id
}

export function LayerFace({ layer }: { layer: Layer }): ReactElement {
  const { Face } = layerType(layer.type)
  return <Face layer={layer} />
}

interface ThumbnailProps {
  /** Without one it is an empty frame. */
  layer: Layer | undefined
  className: string
}

export function Thumbnail({ layer, className }: ThumbnailProps): ReactElement {
  const Badge = layer && layerType(layer.type).Badge
  return (
    <span
      className={classNames(
        'relative grid aspect-4/3 shrink-0 place-items-center overflow-hidden rounded-lg bg-night ring-1 ring-line',
        className,
      )}
    >
      {layer && <LayerFace layer={layer} />}
      {Badge && <Badge className="relative size-6 rounded-md bg-night/70 p-1" />}
    </span>
  )
}
