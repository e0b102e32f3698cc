import { X } from 'lucide-react'
import { use, useEffect, useRef, useState, useSyncExternalStore, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { SearchField } from '@/components/presenter/controls/inputs'
import { AddDataButton } from '@/components/presenter/data/data-drop'
import { folded } from '@/components/presenter/format'
import { ShareForm, SharingContext } from '@/components/presenter/share/sharing'
import { useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import type { CityManifest } from '@/lib/protocol/city'
import { CONTENT_ROUTES, RasterList } from '@/lib/protocol/content'
import { impactRasterOf } from '@/lib/protocol/impacts'
import type { Layer } from '@/lib/protocol/layer'
import { StreamList, STREAMS_ROUTE, type StreamName } from '@/lib/protocol/live'
import { FLOW_TEXTURE, layerOfRaster } from '@/lib/twin/raster-layer'
import {
  impactLayer,
  layerOffers,
  rasterName,
  showsStream,
  streamLayer,
  Thumbnail,
} from './layer-types'
import { stillsVersion, watchStills } from './stills'

const MOST_LISTED = 60

interface LayerPickerProps {
  presenter: Presenter
  city: CityManifest | undefined
  onPick: (layer: Layer) => void
  onCancel: () => void
}

export function LayerPicker({ presenter, city, onPick, onCancel }: LayerPickerProps): ReactElement {
  const version = useSyncExternalStore(watchStills, stillsVersion, stillsVersion)
  const datasets = useFetched(presenter, CONTENT_ROUTES.rasters, RasterList, String(version))
  const live = useFetched(presenter, STREAMS_ROUTE, StreamList)
  // Nothing is offered before both lists are in, or it would move from under a finger.
  const isListed = !datasets.isLoading && !live.isLoading
  const sources = live.data?.streams ?? []
  const shared = use(SharingContext)?.share?.name
  const streams: StreamName[] = shared ? [{ stream: shared }, ...sources] : sources
  const [search, setSearch] = useState('')

  const rasters = datasets.data?.rasters.filter(({ name }) => name !== FLOW_TEXTURE) ?? []
  const offers = [
    ...layerOffers(streams),
    ...rasters.map(({ name, kind }) => ({
      name: rasterName(name, city),
      layer: impactRasterOf(name) ? impactLayer(name) : layerOfRaster({ name, kind }),
    })),
  ]
  const wanted = folded(search.trim())
  const found = offers.filter(({ name, layer }) => folded(`${name} ${layer.id}`).includes(wanted))

  function showShared(stream: string): void {
    const isOnShow = presenter.picture?.layers.some((layer) => showsStream(layer, stream))
    if (isOnShow) onCancel()
    else onPick(streamLayer({ stream }))
  }

  return (
    <section aria-label="Add a layer" className="flex flex-col gap-2">
      <div className="flex gap-1">
        <SearchField label="Find a layer" value={search} onChange={setSearch} />
        <IconButton icon={X} label="Add nothing" onClick={onCancel} />
      </div>
      {isListed ? (
        <>
          {datasets.error && (
            <Notice tone="error">The datasets cannot be listed. {datasets.error}</Notice>
          )}
          <ul className="-mx-1 grid grid-cols-3">
            {found.slice(0, MOST_LISTED).map(({ name, layer }) => (
              <Offer
                key={`${layer.type} ${layer.id} ${name}`}
                name={name}
                layer={layer}
                onPick={onPick}
              />
            ))}
          </ul>
          {found.length === 0 && <Hint>No layer has that name.</Hint>}
          {found.length > MOST_LISTED && (
            <Hint>Search to see the other {found.length - MOST_LISTED}.</Hint>
          )}
          <AddDataButton />
          <ShareForm onShared={showShared} />
        </>
      ) : (
        <Hint>Listing the layers…</Hint>
      )}
    </section>
  )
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
