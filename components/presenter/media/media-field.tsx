// The ways into the media library from a form.
import { ImagePlus, Images, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import {
  INPUT,
  Labelled,
  useMistakes,
  type Binding,
  type LabelProps,
} from '@/components/presenter/editor/form/form'
import { classNames } from '@/components/ui/class-names'
import type { MediaKind } from '@/lib/protocol/media'
import { factsOf, MEDIA_KINDS, MediaFace, nounFor } from './media-face'
import { MediaSheet } from './media-sheet'
import { useMedia } from './use-media'

interface MediaFieldProps extends Omit<LabelProps, 'path'> {
  kinds: readonly [MediaKind, ...MediaKind[]]
  /** The file's name. Taking the file away sets `undefined`. */
  name: Binding<string | undefined>
}

export function MediaField({ kinds, name, ...label }: MediaFieldProps): ReactElement {
  const { listed } = useMedia()
  const [isChoosing, setChoosing] = useState(false)
  const { value, path, set } = name
  const file = value ? listed?.fileOf(value) : undefined
  const { Icon } = MEDIA_KINDS[kinds[0]]

  return (
    <Labelled {...label} path={path} mistakes={useMistakes(path)}>
      {({ id, 'aria-describedby': notes }) => (
        <div className="flex items-center gap-1">
          <button
            id={id}
            type="button"
            aria-haspopup="dialog"
            aria-describedby={`${id}-file ${notes}`}
            onClick={() => setChoosing(true)}
            className={classNames(
              INPUT,
              'flex cursor-pointer items-center gap-3 text-start text-sm',
              value ? 'py-1.5 ps-1.5' : 'border-dashed text-muted',
            )}
          >
            {value && listed ? (
              <MediaFace file={file} className="h-11 w-15 rounded-lg bg-raised!" />
            ) : (
              <Icon className="size-4 shrink-0" />
            )}
            <span id={`${id}-file`} className="flex min-w-0 flex-col">
              {value ? (
                <bdi className="truncate font-medium">{value}</bdi>
              ) : (
                `Choose a ${nounFor(kinds)}…`
              )}
              {file && (
                <span className="truncate text-xs text-muted tabular-nums">{factsOf(file)}</span>
              )}
            </span>
          </button>
          {value && (
            <IconButton
              icon={X}
              label={`Remove ${label.label.toLowerCase()}`}
              className="-me-2.5"
              onClick={() => set(undefined)}
            />
          )}
          {isChoosing && (
            <MediaSheet
              choice={{ kinds, current: value, onPick: set }}
              onClose={() => setChoosing(false)}
            />
          )}
        </div>
      )}
    </Labelled>
  )
}

interface PictureButtonProps {
  /** Such as "Option 2". */
  of: string
  name: Binding<string | undefined>
}

/** For a row that has no room for a `MediaField`. */
export function PictureButton({ of, name: { value, set } }: PictureButtonProps): ReactElement {
  const { listed } = useMedia()
  const [isChoosing, setChoosing] = useState(false)
  const label = `${value ? 'Change the picture of' : 'Add a picture to'} ${of.toLowerCase()}`
  return (
    <>
      <button
        type="button"
        aria-label={label}
        title={value ?? label}
        aria-haspopup="dialog"
        onClick={() => setChoosing(true)}
        className="grid size-11 shrink-0 cursor-pointer place-items-center rounded-xl text-muted transition hover:bg-raised hover:text-ink"
      >
        {value && listed ? (
          <MediaFace
            file={listed.fileOf(value)}
            className="size-10 rounded-lg *:[img]:object-cover"
          />
        ) : (
          <ImagePlus className="size-4.5" />
        )}
      </button>
      {isChoosing && (
        <MediaSheet
          choice={{ kinds: ['picture'], current: value, onPick: set }}
          onClose={() => setChoosing(false)}
        />
      )}
    </>
  )
}

export function MediaLibraryButton(): ReactElement {
  const { uploads } = useMedia()
  const [isOpen, setOpen] = useState(false)
  return (
    <>
      <IconButton
        icon={Images}
        label="Media library"
        className={classNames(uploads.list.length > 0 && 'animate-pulse text-glow!')}
        onClick={() => setOpen(true)}
      />
      {isOpen && <MediaSheet onClose={() => setOpen(false)} />}
    </>
  )
}
