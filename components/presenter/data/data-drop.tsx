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

/** Starts adding files as layers. */
const AddFiles = createContext<(files: FileList) => void>(() => {})

/** Takes files that are dropped on the dashboard: as one layer after another, or in Setup as a city. */
export function DataDrop({
  presenter,
  children,
}: {
  presenter: Presenter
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
  const isOver = useFileDrag((dropped) =>
    isForCity ? importing.add(droppedIn(dropped)) : add(dropped.files),
  )
  const current = bundles[finished]

  return (
    <AddFiles value={add}>
      <CityImportContext value={{ importing, setCardShown }}>{children}</CityImportContext>
      <ImportSheet key={importing.ended} presenter={presenter} importing={importing} />
      {isOver && (
        <div className="pointer-events-none fixed inset-0 z-50 bg-night/90 p-6">
          <div className="flex size-full flex-col items-center justify-center gap-3 rounded-4xl border-2 border-dashed border-glow/60 p-6 text-center">
            <FileUp className="size-12 text-glow" />
            <p className="font-display text-3xl font-medium">
              {isForCity ? 'Drop to import a city' : 'Drop to add a layer'}
            </p>
            <p className="text-muted">{isForCity ? CITY_FORMATS : DATA_FORMATS}</p>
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
