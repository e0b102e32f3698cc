// Small copies of rasters. A dataset can be 16,384 pixels wide, and the dome may share this machine.
import {
  createContext,
  use,
  useEffect,
  useState,
  useSyncExternalStore,
  type ReactElement,
} from 'react'
import { fetchWithToken } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { CONTENT_ROUTES } from '@/lib/protocol/content'
import { Listeners } from '@/lib/protocol/listeners'
import { MAP_ROUTES } from '@/lib/protocol/map'

const WIDEST = 1024
/** Holds all of a short movie, and the first frames of a long one that is made for streaming. */
const MOVIE_START = { Range: `bytes=0-${24 * 1024 * 1024}` }
const MOVIE_PATIENCE_MS = 10_000

export interface StillSource {
  /** Its name, or the route of the phones' map, which is small already. */
  raster: string
  movie?: boolean
}

const stills = new Map<string, Promise<string>>()
let queue: Promise<unknown> = Promise.resolve()

let version = 0
const listeners = new Listeners()

/** For `useSyncExternalStore`: it goes up when the stills are forgotten. */
export const stillsVersion = (): number => version

export function watchStills(listener: () => void): () => void {
  return listeners.add(listener)
}

/** For when the files may have changed. What is on the page stays until its successor is here. */
export function forgetStills(): void {
  for (const still of stills.values()) {
    void still.then(
      (address) => URL.revokeObjectURL(address),
      () => {},
    )
  }
  stills.clear()
  version++
  listeners.tell()
}

/** Resolves to an address for an `<img>`. One raster is decoded at a time, to spare memory. */
function stillOf(source: StillSource, token: string): Promise<string> {
  const known = stills.get(source.raster)
  if (known) return known

  const still = queue.then(() => makeStill(source, token))
  stills.set(source.raster, still)
  queue = still.catch(() => stills.delete(source.raster))
  return still
}

async function makeStill({ raster, movie }: StillSource, token: string): Promise<string> {
  if (raster === MAP_ROUTES.picture) {
    return URL.createObjectURL(await (await fetchWithToken(raster, token)).blob())
  }
  const url = `${CONTENT_ROUTES.raster}?${new URLSearchParams({ name: raster })}`
  const file = await (await fetchWithToken(url, token, movie ? MOVIE_START : {})).blob()
  const bitmap = await (movie ? firstFrame(file) : createImageBitmap(file))

  const scale = Math.min(1, WIDEST / Math.max(bitmap.width, bitmap.height))
  const canvas = new OffscreenCanvas(
    Math.ceil(bitmap.width * scale),
    Math.ceil(bitmap.height * scale),
  )
  // `willReadFrequently` keeps the canvas off the GPU.
  const context = canvas.getContext('2d', { willReadFrequently: true })
  if (context) context.imageSmoothingQuality = 'medium'
  context?.drawImage(bitmap, 0, 0, canvas.width, canvas.height)
  bitmap.close()
  return URL.createObjectURL(await canvas.convertToBlob())
}

async function firstFrame(file: Blob): Promise<ImageBitmap> {
  const video = document.createElement('video')
  const address = URL.createObjectURL(file)
  try {
    await new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error('This browser cannot read the movie'))
      setTimeout(fail, MOVIE_PATIENCE_MS)
      video.onerror = fail
      video.onseeked = resolve
      // Many movies fade in from black, and a frame can be drawn only after a seek.
      video.onloadedmetadata = () => (video.currentTime = Math.min(0.5, video.duration / 2))
      video.muted = true
      video.src = address
    })
    return await createImageBitmap(video)
  } finally {
    video.removeAttribute('src')
    video.load()
    URL.revokeObjectURL(address)
  }
}

/** The token that rasters are fetched with, or `null` during an outage. */
export const RasterToken = createContext<string | null>(null)

/** The address of a small copy, once there is one. The dome is what reports a missing file. */
export function useStill(source: StillSource): string | undefined {
  const token = use(RasterToken)
  const [loaded, setLoaded] = useState<{ raster: string; address: string }>()
  const version = useSyncExternalStore(watchStills, stillsVersion, stillsVersion)
  const { raster, movie } = source

  useEffect(() => {
    if (token === null) return
    let wanted = true
    stillOf({ raster, movie }, token).then(
      (address) => wanted && setLoaded({ raster, address }),
      () => {},
    )
    return () => {
      wanted = false
    }
  }, [raster, movie, token, version])

  return loaded?.raster === raster ? loaded?.address : undefined
}

/** Forgets the stills when the city changes, and when the dome has read its datasets again. */
export function useFreshStills({ show, listen }: Presenter): void {
  const city = show?.city
  useEffect(() => forgetStills, [city])
  useEffect(
    () =>
      listen(({ type, index, max }) => {
        if (type === 'RecacheResponse' && Number(index) + 1 >= Number(max)) forgetStills()
      }),
    [listen],
  )
}

/** The phones' map, which has the hills shaded. It is dimmed, so that what lies on it stands out. */
export function Basemap({ className }: { className: string }): ReactElement | null {
  const still = useStill({ raster: MAP_ROUTES.picture })
  return still ? <img src={still} alt="" className={`brightness-65 ${className}`} /> : null
}
