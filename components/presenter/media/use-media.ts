// The media folder as the dashboard knows it. It is followed only while something shows it.
import {
  createContext,
  use,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useState,
} from 'react'
import { fetchWithToken } from '@/components/presenter/use-fetched'
import { missingMedia, type MediaLookup } from '@/lib/authoring/check-media'
import { isSameJson } from '@/lib/authoring/values'
import { MEDIA_ROUTES, mediaKey, MediaList, type MediaInfo } from '@/lib/protocol/media'
import { errorMessage } from '@/lib/protocol/problem'
import { useUploads, type MediaUploads } from './use-uploads'

const POLL_MS = 3000

interface ListedMedia extends MediaLookup {
  files: MediaInfo[]
  /** How many more are still being read. */
  pending: number
  fileOf: (name: string) => MediaInfo | undefined
}

/** What keeps the list followed. A sheet also takes the files that are dropped. */
type MediaViewer = 'list' | 'sheet'

interface MediaSetting {
  /** Missing until the first answer. */
  listed: ListedMedia | undefined
  error: string | undefined
  uploads: MediaUploads
  latestUpload: MediaInfo | undefined
  viewers: MediaViewer[]
  /** Files are being dragged over the page. */
  isDragging: boolean
  /** Returns a function that ends it. */
  addViewer: (viewer: MediaViewer) => () => void
  /** Rejects with the server's explanation. */
  remove: (file: MediaInfo) => Promise<void>
}

export const MediaContext = createContext<MediaSetting | null>(null)

/** Keeps the list up to date for as long as the caller is mounted. */
export function useMedia(viewer: MediaViewer = 'list'): MediaSetting {
  const setting = use(MediaContext)
  if (!setting) throw new Error('This needs a MediaContext around it')
  const { addViewer } = setting
  useLayoutEffect(() => addViewer(viewer), [addViewer, viewer])
  return setting
}

export function useMediaSetting(token: string): Omit<MediaSetting, 'isDragging'> {
  const [list, setList] = useState<MediaList>()
  const [error, setError] = useState<string>()
  const [viewers, setViewers] = useState<MediaViewer[]>([])
  const [latestUpload, setLatestUpload] = useState<MediaInfo>()
  const [changes, setChanges] = useState(0)

  /** Shows a change at once, and drops any answer that was asked for before it. */
  function put(name: string, ...files: MediaInfo[]): void {
    setList(
      (old) =>
        old && { ...old, media: [...old.media.filter((file) => file.name !== name), ...files] },
    )
    setChanges((count) => count + 1)
  }
  const uploads = useUploads(token, (added) => {
    put(added.name, added)
    setLatestUpload(added)
  })

  const isViewed = viewers.length > 0
  const hasSheet = viewers.includes('sheet')
  useEffect(() => {
    if (!isViewed) return
    let timer: ReturnType<typeof setTimeout> | undefined
    let wanted = true
    async function poll(): Promise<void> {
      const answer = await fetchWithToken(MEDIA_ROUTES.list, token)
        .then(async (response) => MediaList.parse(await response.json()))
        .catch(errorMessage)
      if (!wanted) return
      setError(typeof answer === 'string' ? answer : undefined)
      if (typeof answer !== 'string') setList((old) => (isSameJson(old, answer) ? old : answer))
      timer = setTimeout(() => void poll(), POLL_MS)
    }
    void poll()
    return () => {
      wanted = false
      clearTimeout(timer)
    }
  }, [isViewed, hasSheet, token, changes])

  const addViewer = useCallback((viewer: MediaViewer) => {
    setViewers((all) => [...all, viewer])
    return () => setViewers((all) => all.toSpliced(all.indexOf(viewer), 1))
  }, [])

  async function remove({ name, usedBy }: MediaInfo): Promise<void> {
    // The presenter has been warned only of the shows that the list knew.
    const query = new URLSearchParams({ name, force: String(usedBy !== undefined) })
    await fetchWithToken(`${MEDIA_ROUTES.list}?${query}`, token, {}, { method: 'DELETE' })
    put(name)
  }

  const listed = useMemo(() => list && indexed(list), [list])
  return { listed, error, uploads, latestUpload, viewers, addViewer, remove }
}

function indexed({ media, pending = [] }: MediaList): ListedMedia {
  const byName = new Map(media.map((file) => [file.name, file]))
  const byKey = new Map(media.map((file) => [mediaKey(file.name), file]))
  const unread = new Set(pending.map(mediaKey))
  const fileOf: ListedMedia['fileOf'] = (name) =>
    byName.get(name.normalize()) ?? byKey.get(mediaKey(name))
  return {
    files: media,
    pending: pending.length,
    fileOf,
    find: (name) => fileOf(name) ?? (unread.has(mediaKey(name)) ? {} : undefined),
    whyMissing: (name) => missingMedia(name, byName.keys()),
  }
}
