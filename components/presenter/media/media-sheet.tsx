import { FileUp, Folder } from 'lucide-react'
import { useRef, useState, type ReactElement } from 'react'
import { Sheet } from '@/components/presenter/controls/sheet'
import { Tabs } from '@/components/presenter/controls/tabs'
import { pickedIn } from '@/components/presenter/data/city/picked-files'
import { FileInput } from '@/components/presenter/data/file-input'
import { INPUT } from '@/components/presenter/editor/form/form'
import { counted, folded } from '@/components/presenter/format'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { Notice } from '@/components/ui/notice'
import { MediaKind, type MediaInfo } from '@/lib/protocol/media'
import { MediaDetails } from './media-details'
import { briefFactsOf, MEDIA_KINDS, MediaFace, nounFor } from './media-face'
import { UploadList } from './upload-list'
import { useMedia } from './use-media'

/** A search finds the rest. */
const MOST_TILES = 300
const ALL = 'All'

interface MediaChoice {
  kinds: readonly MediaKind[]
  current: string | undefined
  /** For the button, where a pick does more than fill a field. */
  action?: string
  onPick: (name: string) => void
}

interface MediaSheetProps {
  /** Without it, the sheet is for looking after the files. */
  choice?: MediaChoice
  onClose: () => void
}

export function MediaSheet({ choice, onClose }: MediaSheetProps): ReactElement {
  const { listed, error, uploads, latestUpload, isDragging } = useMedia('sheet')
  const input = useRef<HTMLInputElement>(null)
  const [selectedName, select] = useState(choice?.current)
  const [tab, setTab] = useState(ALL)
  const [search, setSearch] = useState('')

  const [seenUpload, setSeenUpload] = useState(latestUpload)
  if (latestUpload !== seenUpload) {
    setSeenUpload(latestUpload)
    select(latestUpload?.name)
    setTab(ALL)
    setSearch('')
  }

  const kinds = choice?.kinds ?? MediaKind.options
  const shownKinds = kinds.filter((kind) => tab === ALL || tab === MEDIA_KINDS[kind].plural)
  const files = (listed?.files ?? []).filter(
    ({ kind, name }) => shownKinds.includes(kind) && folded(name).includes(folded(search.trim())),
  )
  const selected = selectedName === undefined ? undefined : listed?.fileOf(selectedName)
  const isOfOtherKind = selected !== undefined && !kinds.includes(selected.kind)

  function pick({ name, problem }: MediaInfo): void {
    if (!choice || problem) return
    choice.onPick(name)
    onClose()
  }

  const footer = (
    <>
      <p role="status" className="me-auto text-sm text-muted max-sm:sr-only">
        {listed?.pending
          ? `Reading ${counted(listed.pending, 'more file')}…`
          : 'Drop files here, or put them in the server’s media folder.'}
      </p>
      <Button tone={choice ? 'quiet' : 'secondary'} onClick={onClose}>
        {choice ? 'Cancel' : 'Done'}
      </Button>
      {choice && (
        <Button
          tone="primary"
          disabled={!selected || isOfOtherKind || !!selected.problem}
          onClick={() => selected && pick(selected)}
        >
          {choice.action ??
            `Use this ${nounFor(selected && !isOfOtherKind ? [selected.kind] : kinds)}`}
        </Button>
      )}
    </>
  )

  return (
    <Sheet
      title={choice ? `Choose a ${nounFor(kinds)}` : 'Media library'}
      className={classNames(
        'h-192 w-5xl',
        isDragging && 'outline-2 outline-offset-4 outline-glow outline-dashed',
      )}
      footer={footer}
      onClose={onClose}
    >
      <div className="flex flex-wrap items-center gap-2">
        {kinds.length > 1 && (
          <Tabs
            label="Kinds of file"
            tabs={[ALL, ...kinds.map((kind) => MEDIA_KINDS[kind].plural)].map((name) => ({ name }))}
            current={tab}
            onPick={setTab}
            className="me-auto max-w-full overflow-x-auto sm:*:px-3.5"
          />
        )}
        <input
          type="search"
          aria-label="Search by name"
          placeholder="Search by name"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          // The sheet may be inside a form.
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
          className={classNames(
            INPUT,
            'flex-1 basis-32 text-sm',
            kinds.length > 1 && 'lg:max-w-64',
          )}
        />
        <Button onClick={() => input.current?.click()}>
          <FileUp className="size-4" />
          Upload
        </Button>
        <FileInput ref={input} onPick={(picked) => uploads.add(pickedIn(picked))} />
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      <UploadList />
      <div className="flex min-h-0 flex-1 gap-5 max-md:flex-col max-md:gap-3">
        {files.length > 0 ? (
          <ul
            aria-label="Files"
            className="-m-1.5 grid min-h-32 flex-1 auto-rows-max grid-cols-[repeat(auto-fill,minmax(8.5rem,1fr))] gap-1 overflow-y-auto"
          >
            {files.slice(0, MOST_TILES).map((file) => (
              <Tile
                key={file.name}
                file={file}
                isSelected={file === selected}
                onSelect={() => select(file.name)}
                onPick={() => pick(file)}
              />
            ))}
            {files.length > MOST_TILES && (
              <li className="col-span-full p-3 text-center text-sm text-muted">
                Search to find the other {(files.length - MOST_TILES).toLocaleString('en')}.
              </li>
            )}
          </ul>
        ) : (
          <Empty kinds={shownKinds} isSearching={search.trim() !== ''} isLoading={!listed} />
        )}
        {(selected ?? files[0]) && (
          <section
            aria-label="Selected file"
            className={classNames(
              'flex shrink-0 flex-col gap-3 overflow-y-auto border-line/70 max-md:max-h-1/2 md:w-80 md:border-s md:ps-5',
              !selected && 'max-md:hidden',
            )}
          >
            {selected ? (
              <MediaDetails key={selected.url} file={selected} />
            ) : (
              <p className="m-auto text-sm text-muted">Select a file to see or hear it.</p>
            )}
          </section>
        )}
      </div>
    </Sheet>
  )
}

interface TileProps {
  file: MediaInfo
  isSelected: boolean
  onSelect: () => void
  onPick: () => void
}

function Tile({ file, isSelected, onSelect, onPick }: TileProps): ReactElement {
  const parts = file.name.split('/')
  return (
    <li ref={isSelected ? bringIntoSight : undefined}>
      <button
        type="button"
        title={file.name}
        aria-pressed={isSelected}
        onClick={onSelect}
        onDoubleClick={onPick}
        className="relative flex w-full cursor-pointer touch-manipulation flex-col rounded-2xl border border-transparent p-1.5 text-start -outline-offset-2 transition hover:bg-raised aria-pressed:border-glow/60 aria-pressed:bg-glow/8"
      >
        <MediaFace file={file} className="aspect-4/3 w-full rounded-xl" />
        <bdi className="mt-1.5 w-full truncate px-1 text-sm font-medium">{parts.at(-1)}</bdi>
        <span
          className={classNames(
            'w-full truncate px-1 text-xs tabular-nums',
            file.problem ? 'text-glow' : 'text-muted',
          )}
        >
          {file.problem ? 'Cannot be used' : briefFactsOf(file)}
        </span>
        {parts.length > 1 && (
          <span className="absolute start-2.5 top-2.5 flex max-w-4/5 items-center gap-1 rounded-lg bg-night/85 px-1.5 py-0.5 text-xs">
            <Folder className="size-3 shrink-0" />
            <bdi className="truncate">{parts.at(-2)}</bdi>
          </span>
        )}
      </button>
    </li>
  )
}

function bringIntoSight(tile: HTMLElement | null): void {
  tile?.scrollIntoView({ block: 'nearest' })
}

interface EmptyProps {
  kinds: readonly MediaKind[]
  isSearching: boolean
  isLoading: boolean
}

function Empty({ kinds, isSearching, isLoading }: EmptyProps): ReactElement {
  const what =
    kinds.length > 2
      ? 'files'
      : kinds.map((kind) => MEDIA_KINDS[kind].plural.toLowerCase()).join(' or ')
  return (
    <div className="flex flex-1 flex-col items-center justify-center gap-2 rounded-2xl border border-dashed border-line p-6 text-center">
      <FileUp className="mb-1 size-9 text-muted" />
      <p className="font-display text-xl font-medium">
        {isLoading
          ? 'Reading the media folder…'
          : isSearching
            ? 'Nothing has that name'
            : `No ${what} yet`}
      </p>
      <p className="max-w-sm text-sm text-muted">
        Drop pictures, films, sounds or captions here. JPEG and PNG, MP4 with H.264, MP3 and WAV all
        work.
      </p>
    </div>
  )
}
