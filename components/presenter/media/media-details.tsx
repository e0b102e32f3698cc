import { Trash2 } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { isolated } from '@/components/presenter/format'
import { Notice } from '@/components/ui/notice'
import type { MediaInfo } from '@/lib/protocol/media'
import { errorMessage } from '@/lib/protocol/problem'
import { factsOf, MediaFace } from './media-face'
import { useMedia } from './use-media'

const LIST = new Intl.ListFormat('en-GB')

/** Such as "the shows “a” and “b”". */
export function showsUsing({ usedBy = [] }: MediaInfo): string {
  const names = LIST.format(usedBy.map((name) => `“${isolated(name)}”`))
  return names && `the show${usedBy.length > 1 ? 's' : ''} ${names}`
}

export function MediaDetails({ file }: { file: MediaInfo }): ReactElement {
  const { remove } = useMedia()
  const [error, setError] = useState<string>()
  const shows = showsUsing(file)
  const confirmation = {
    title: 'Delete this file?',
    text: `“${isolated(file.name)}” ${shows ? `is used by ${shows}, which will run without it` : 'is used by no saved show'}. This cannot be undone.`,
    goAhead: 'Delete the file',
  }

  return (
    <>
      <Player file={file} onError={setError} />
      <div className="flex flex-col gap-0.5">
        <h3 dir="auto" className="font-medium wrap-anywhere">
          {file.name}
        </h3>
        <p className="text-sm text-muted tabular-nums">{factsOf(file)}</p>
        <p className="text-sm wrap-anywhere text-muted">
          {shows ? `Used by ${shows}` : 'Not used by a saved show'}
        </p>
      </div>
      {file.problem && <Notice tone="warning">{file.problem}</Notice>}
      {file.note && <Notice tone="calm">{file.note}</Notice>}
      {error && <Notice tone="error">{error}</Notice>}
      <ConfirmButton
        tone="quiet"
        className="-ms-2 mt-auto shrink-0 self-start"
        confirmation={confirmation}
        onConfirm={() => void remove(file).catch((cause: unknown) => setError(errorMessage(cause)))}
      >
        <Trash2 className="size-4" />
        Delete
      </ConfirmButton>
    </>
  )
}

const FRAME = 'aspect-16/10 w-full shrink-0 rounded-xl max-md:max-h-32'

function Player({
  file,
  onError,
}: {
  file: MediaInfo
  onError: (error: string) => void
}): ReactElement {
  const { kind, url, name, problem } = file
  const player = {
    src: url,
    controls: true,
    preload: 'metadata',
    'aria-label': name,
    onError: () => onError('This browser cannot play it. Try it on the dome before the show.'),
  }
  if (kind === 'film' && !problem)
    return <video {...player} playsInline className={`${FRAME} bg-night`} />
  return (
    <>
      <MediaFace
        file={file}
        className={file.thumbnail ? FRAME : 'h-24 w-full rounded-xl max-md:hidden'}
      />
      {kind === 'sound' && !problem && <audio {...player} className="h-11 w-full shrink-0" />}
    </>
  )
}
