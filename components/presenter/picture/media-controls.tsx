import { FolderOpen, ImagePlay, Pause, Play, X } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { Slider } from '@/components/presenter/controls/inputs'
import { stopwatch } from '@/components/presenter/format'
import { MediaFace } from '@/components/presenter/media/media-face'
import { MediaSheet } from '@/components/presenter/media/media-sheet'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import type { MediaEdit, ShownMedia } from '@/lib/protocol/media-cue'
import { filmPosition, keepingPlace } from '@/lib/twin/media'
import { MediaSettings, useMediaFile, VISUAL_KINDS } from './media-settings'
import type { PictureEditor } from './use-picture-editor'

const TICK_MS = 250

interface MediaControlsProps {
  editor: PictureEditor
}

/** Puts a picture or a film on the dome at once, and works the one that is there. */
export function MediaControls({ editor }: MediaControlsProps): ReactElement {
  const { media } = editor
  const [isPicking, setPicking] = useState(false)

  return (
    <div className="flex flex-col gap-2">
      {media ? (
        <OnShow editor={editor} media={media} onAnother={() => setPicking(true)} />
      ) : (
        <>
          <Hint>
            A fulldome master, a 360° picture or a slide. It stays until you clear it or the scene
            changes.
          </Hint>
          <Button onClick={() => setPicking(true)}>
            <ImagePlay className="size-4" />
            Show a picture or film
          </Button>
        </>
      )}
      {isPicking && (
        <MediaSheet
          choice={{
            kinds: VISUAL_KINDS,
            current: media?.name,
            action: 'Show on the dome',
            onPick: editor.showMedia,
          }}
          onClose={() => setPicking(false)}
        />
      )}
    </div>
  )
}

interface OnShowProps extends MediaControlsProps {
  media: ShownMedia
  onAnother: () => void
}

function OnShow({ editor, media, onAnother }: OnShowProps): ReactElement {
  const { info, error } = useMediaFile(media.name)
  const change = (edit: MediaEdit): void =>
    editor.changeMedia(keepingPlace(edit, media, info?.seconds, performance.now()))

  return (
    <section aria-label="On the dome" className="flex flex-col gap-2">
      <div className="flex items-center gap-2">
        {info && <MediaFace file={info} className="h-11 w-15 rounded-lg" />}
        <bdi title={media.name} className="min-w-0 flex-1 truncate text-sm font-medium">
          {media.name}
        </bdi>
        <Button
          aria-label="Show another"
          title="Show another"
          className="w-11 shrink-0 px-0!"
          onClick={onAnother}
        >
          <FolderOpen className="size-4" />
        </Button>
        <Button className="px-3!" onClick={editor.clearMedia}>
          <X className="size-4" />
          Clear
        </Button>
      </div>
      {error && <Notice tone="warning">{error}</Notice>}
      {info?.kind === 'film' && (
        <FilmTransport media={media} seconds={info.seconds} onChange={editor.changeMedia} />
      )}
      {info && <MediaSettings media={media} info={info} onChange={change} />}
    </section>
  )
}

interface FilmTransportProps {
  media: ShownMedia
  /** Some recordings do not say. */
  seconds: number | undefined
  onChange: (edit: MediaEdit) => void
}

function FilmTransport({ media, seconds, onChange }: FilmTransportProps): ReactElement {
  const [nowMs, setNowMs] = useState(() => performance.now())
  useEffect(() => {
    const ticker = setInterval(() => setNowMs(performance.now()), TICK_MS)
    return () => clearInterval(ticker)
  }, [])
  const position = filmPosition(media, seconds ?? Infinity, nowMs)
  const isOver = position === seconds
  const isPlaying = !media.paused && !isOver
  const Icon = isPlaying ? Pause : Play
  const action = isPlaying ? 'Pause' : isOver ? 'Play again' : 'Play'

  return (
    <div className="flex items-center gap-2 *:last:flex-1">
      <Button
        aria-label={action}
        title={action}
        className="w-17 px-0!"
        onClick={() => onChange(isOver ? { paused: false, seek: 0 } : { paused: isPlaying })}
      >
        <Icon className="size-4.5" />
      </Button>
      {seconds !== undefined && (
        <Slider
          label="Position"
          hidesLabel
          value={position}
          max={seconds}
          step={0.1}
          text={`−${stopwatch(Math.ceil(seconds - position))}`}
          onChange={(seek) => onChange({ seek })}
        />
      )}
    </div>
  )
}
