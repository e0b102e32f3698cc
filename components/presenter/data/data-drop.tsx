import { FileUp } from 'lucide-react'
import {
  createContext,
  use,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react'
import { MediaSheet } from '@/components/presenter/media/media-sheet'
import { MediaContext, useMediaSetting } from '@/components/presenter/media/use-media'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { CITY_FORMATS, CityImportContext } from './city/import-card'
import { ImportSheet } from './city/import-sheet'
import { droppedIn } from './city/picked-files'
import { useCityImport } from './city/use-city-import'
import { FileInput } from './file-input'
import { bundlesOf, UPLOAD_LIMIT, type Bundle } from './upload'
import { UploadSheet } from './upload-sheet'

const DATA_FORMATS = `Images, movies, GeoTIFF, map files such as GeoJSON or GeoPackage, CSV or Excel, up to ${UPLOAD_LIMIT}.`

const MEDIA_FORMATS = 'Pictures, films, sounds and captions. Map data becomes a layer.'
/** By a file's type and name. A folder has neither a type nor an extension. */
const MEDIA_FILE = /^(image|video|audio)\/|\.(vtt|srt|hei[cf]|mkv)$|^ [^.]*$/i

const DROP_PROMPTS = {
  layers: ['Drop to add a layer', DATA_FORMATS],
  city: ['Drop to import a city', CITY_FORMATS],
  media: ['Drop to add to the media library', MEDIA_FORMATS],
}

/** Starts adding files as layers. */
const AddFiles = createContext<(files: FileList) => void>(() => {})

/** Takes dropped files: as one layer after another, in Setup as a city, and in the editor as media. */
export function DataDrop({
  presenter,
  isEditing,
  children,
}: {
  presenter: Presenter
  isEditing?: boolean
  children: ReactNode
}): ReactElement {
  const [bundles, setBundles] = useState<Bundle<File>[]>([])
  const [finished, setFinished] = useState(0)
  function add(files: FileList): void {
    const more = bundlesOf([...files])
    setBundles((before) => [...before, ...more])
  }
  const importing = useCityImport(presenter)
  const [isCardShown, setCardShown] = useState(false)
  const isForCity = isCardShown || importing.isOpen
  const media = useMediaSetting(presenter.token)
  const [isMediaOpen, setMediaOpen] = useState(false)
  const hasMediaSheet = media.viewers.includes('sheet')
  const isOver = useFileDrag((dropped) => {
    const isMedia = [...dropped.files].every(({ type, name }) => MEDIA_FILE.test(`${type} ${name}`))
    if (hasMediaSheet || (isEditing && !isForCity && isMedia)) {
      if (!hasMediaSheet) setMediaOpen(true)
      void droppedIn(dropped).then(media.uploads.add)
    } else if (isForCity) importing.add(droppedIn(dropped))
    else add(dropped.files)
  })
  const [prompt, formats] = DROP_PROMPTS[isForCity ? 'city' : isEditing ? 'media' : 'layers']
  const current = bundles[finished]

  return (
    <AddFiles value={add}>
      <MediaContext value={{ ...media, isDragging: isOver }}>
        <CityImportContext value={{ importing, setCardShown }}>{children}</CityImportContext>
        {isMediaOpen && <MediaSheet onClose={() => setMediaOpen(false)} />}
      </MediaContext>
      <ImportSheet key={importing.ended} presenter={presenter} importing={importing} />
      {isOver && !hasMediaSheet && (
        <div className="pointer-events-none fixed inset-0 z-50 bg-night/90 p-6">
          <div className="flex size-full flex-col items-center justify-center gap-3 rounded-4xl border-2 border-dashed border-glow/60 p-6 text-center">
            <FileUp className="size-12 text-glow" />
            <p className="font-display text-3xl font-medium">{prompt}</p>
            <p className="text-muted">{formats}</p>
          </div>
        </div>
      )}
      {current && (
        <UploadSheet
          key={finished}
          presenter={presenter}
          files={current}
          waiting={bundles.length - finished - 1}
          onClose={() => setFinished(finished + 1)}
        />
      )}
    </AddFiles>
  )
}

/** Also keeps the browser from leaving the show to open a file that was dropped. */
function useFileDrag(onDrop: (dropped: DataTransfer) => void): boolean {
  // Entering a child comes before leaving its parent, so only a count tells when the page is left.
  const [depth, setDepth] = useState(0)
  const drop = useEffectEvent(onDrop)

  useLayoutEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      if (event.type === 'dragenter') setDepth((before) => before + 1)
      if (event.type === 'dragleave') setDepth((before) => Math.max(0, before - 1))
      if (event.type !== 'drop') return
      setDepth(0)
      drop(event.dataTransfer)
    }
    const listening = new AbortController()
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, follow, { signal: listening.signal })
    }
    return () => listening.abort()
  }, [])

  return depth > 0
}

/** For tablets, and for those who would not think of dropping a file. */
export function AddDataButton(): ReactElement {
  const add = use(AddFiles)
  const input = useRef<HTMLInputElement>(null)
  return (
    <div className="flex flex-col gap-2">
      <Button onClick={() => input.current?.click()}>
        <FileUp className="size-4" />
        Add your own data
      </Button>
      <p className="text-xs text-muted">{DATA_FORMATS} You can also drop them on this page.</p>
      <FileInput ref={input} onPick={add} />
    </div>
  )
}
