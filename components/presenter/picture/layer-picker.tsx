import { X } from 'lucide-react'
import { useEffect, useRef, useState, useSyncExternalStore, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { SearchField } from '@/components/presenter/controls/search-field'
import { AddDataButton } from '@/components/presenter/data/add-data-button'
import { useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import type { CityManifest } from '@/lib/protocol/city'
import { CONTENT_ROUTES, RasterList, type RasterInfo } from '@/lib/protocol/content'
import { Layer } from '@/lib/protocol/layer'
import { rasterName } from './layer-names'
import { stillsEdition, watchStills } from './stills'
import { Thumbnail } from './thumbnail'

const MOST_LISTED = 60
const FLOW_TEXTURE = 'ripples'
const COLOR_LAYER = Layer.parse({ id: 'Colour', type: 'color', color: '#3d9bff', opacity: 0.4 })

interface LayerPickerProps {
  presenter: Presenter
  city: CityManifest | undefined
  onPick: (layer: Layer) => void
  onCancel: () => void
}

export function LayerPicker({ presenter, city, onPick, onCancel }: LayerPickerProps): ReactElement {
  const edition = useSyncExternalStore(watchStills, stillsEdition, stillsEdition)
  const { data, error } = useFetched(presenter, CONTENT_ROUTES.rasters, RasterList, String(edition))
  const [search, setSearch] = useState('')

  const rasters = data?.rasters.filter(({ name }) => name !== FLOW_TEXTURE) ?? []
  const offers = [
    { name: 'A colour', layer: COLOR_LAYER },
    ...rasters.map(({ name, kind }) => ({
      name: rasterName(name, city),
      layer: layerOf(name, kind),
    })),
  ]
  const wanted = folded(search.trim())
  const found = offers.filter(({ name, layer }) => folded(`${name} ${layer.id}`).includes(wanted))

  return (
    <section aria-label="Add a layer" className="flex flex-col gap-2">
      <div className="flex gap-1">
        <SearchField label="Find a layer" value={search} onChange={setSearch} />
        <IconButton icon={X} label="Add nothing" onClick={onCancel} />
      </div>
      {error && <Notice tone="error">The datasets cannot be listed. {error}</Notice>}
      <ul className="-mx-1 grid grid-cols-3">
        {found.slice(0, MOST_LISTED).map(({ name, layer }) => (
          <Offer key={`${layer.type} ${layer.id}`} name={name} layer={layer} onPick={onPick} />
        ))}
      </ul>
      {found.length === 0 && <Hint>No layer has that name.</Hint>}
      {found.length > MOST_LISTED && (
        <Hint>Search to see the other {found.length - MOST_LISTED}.</Hint>
      )}
      <AddDataButton />
    </section>
  )
}

const folded = (text: string): string => text.normalize().toLowerCase()

function layerOf(raster: string, kind: RasterInfo['kind']): Layer {
  // The city's flow field holds speeds, which mean nothing as colours.
  if (raster === 'flow')
    return Layer.parse({ id: raster, type: 'flow', raster, flow: { texture: FLOW_TEXTURE } })
  return Layer.parse({ id: raster, type: kind, raster })
}

interface OfferProps extends Pick<LayerPickerProps, 'onPick'> {
  name: string
  layer: Layer
}

/** Fetches its picture only once it has been scrolled to. */
function Offer({ name, layer, onPick }: OfferProps): ReactElement {
  const item = useRef<HTMLLIElement>(null)
  const [seen, setSeen] = useState(false)
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some((entry) => entry.isIntersecting)) setSeen(true)
    })
    if (item.current) observer.observe(item.current)
    return () => observer.disconnect()
  }, [])

  return (
    <li ref={item} className="min-w-0">
      <button
        type="button"
        title={layer.id}
        onClick={() => onPick(layer)}
        className="flex size-full cursor-pointer flex-col gap-1.5 rounded-xl p-1.5 text-xs -outline-offset-2 hover:bg-panel"
      >
        <Thumbnail layer={seen ? layer : undefined} className="w-full" />
        <bdi className="line-clamp-2 wrap-anywhere">{name}</bdi>
      </button>
    </li>
  )
}
