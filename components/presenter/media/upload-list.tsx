import { X } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { counted, fileSize, percent } from '@/components/presenter/format'
import { Button } from '@/components/ui/button'
import { showsUsing } from './media-details'
import { useMedia } from './use-media'
import type { MediaUpload } from './use-uploads'

/** The file that is on its way, and those that need the presenter. */
export function UploadList(): ReactNode {
  const { list, current, retry, dismiss } = useMedia().uploads
  const due = list.filter(({ refusal }) => !refusal)
  const taken = list.filter(({ refusal }) => refusal?.taken)
  if (list.length === 0) return null

  return (
    <ul aria-label="Uploads" className="flex max-h-48 shrink-0 flex-col gap-1.5 overflow-y-auto">
      {current && (
        <Sending
          upload={current}
          waiting={due.length - 1}
          onStop={() => due.forEach(({ id }) => dismiss(id))}
        />
      )}
      {taken.length > 1 && (
        <li className="flex flex-wrap items-center gap-1 ps-4 text-sm">
          <span className="me-auto font-medium">{counted(taken.length, 'name')} are taken</span>
          <Button tone="quiet" onClick={() => taken.forEach(({ id }) => retry(id, 'replace'))}>
            Replace all
          </Button>
          <Button tone="quiet" onClick={() => taken.forEach(({ id }) => dismiss(id))}>
            Skip all
          </Button>
        </li>
      )}
      {list.map((upload) => upload.refusal && <Refused key={upload.id} upload={upload} />)}
    </ul>
  )
}

interface SendingProps {
  upload: MediaUpload
  waiting: number
  onStop: () => void
}

function Sending({
  upload: { name, file, progress = 0 },
  waiting,
  onStop,
}: SendingProps): ReactElement {
  const state = progress < 1 ? `${percent(progress)} of ${fileSize(file.size)}` : 'Checking it…'
  return (
    <li className="flex items-center gap-3 rounded-2xl border border-line bg-raised/40 py-1.5 ps-4 pe-1.5">
      <div className="flex min-w-0 flex-1 flex-col gap-1.5 text-sm">
        <p className="flex justify-between gap-3">
          <bdi className="truncate font-medium">{name}</bdi>
          <span className="shrink-0 text-muted tabular-nums">
            {state}
            {waiting > 0 && ` · ${waiting} more`}
          </span>
        </p>
        <div
          role="progressbar"
          aria-label={`Uploading ${name}`}
          aria-valuenow={Math.round(100 * progress)}
          className="h-1.5 overflow-hidden rounded-full bg-night"
        >
          <div
            className="h-full rounded-full bg-glow transition-[width]"
            style={{ width: percent(progress) }}
          />
        </div>
      </div>
      <IconButton icon={X} label="Stop uploading" onClick={onStop} />
    </li>
  )
}

function Refused({
  upload: { id, name, refusal, ifTaken },
}: {
  upload: MediaUpload
}): ReactElement {
  const { listed, uploads } = useMedia()
  const old = refusal?.taken ? listed?.fileOf(refusal.taken) : undefined
  const shows = old && showsUsing(old)
  return (
    <li className="flex flex-wrap items-center justify-end gap-1.5 rounded-2xl border border-glow/30 bg-glow/8 py-1.5 ps-4 pe-1.5">
      <p role="alert" className="min-w-0 flex-1 basis-64 text-sm wrap-anywhere">
        <bdi className="font-medium">{name}</bdi>{' '}
        {refusal?.taken
          ? `is already in the library${shows ? `, and is used by ${shows}` : ''}.`
          : `was not added. ${refusal?.error}`}
      </p>
      {refusal?.taken ? (
        <>
          <Button onClick={() => uploads.retry(id, 'replace')}>Replace</Button>
          <Button onClick={() => uploads.retry(id, 'keep-both')}>Keep both</Button>
        </>
      ) : (
        <Button onClick={() => uploads.retry(id, ifTaken)}>Try again</Button>
      )}
      <IconButton icon={X} label={`Skip ${name}`} onClick={() => uploads.dismiss(id)} />
    </li>
  )
}
