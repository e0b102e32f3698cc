import { Check, FolderOpen, ImagePlay, Play } from 'lucide-react'
import { useState, type ReactElement, type ReactNode } from 'react'
import { Slider } from '@/components/presenter/controls/inputs'
import { Sheet } from '@/components/presenter/controls/sheet'
import { useForm } from '@/components/presenter/editor/form/form'
import { isolated, stopwatch } from '@/components/presenter/format'
import { MediaFace } from '@/components/presenter/media/media-face'
import { MediaSheet } from '@/components/presenter/media/media-sheet'
import {
  MediaSettings,
  useMediaFile,
  VISUAL_KINDS,
} from '@/components/presenter/picture/media-settings'
import { canCommand } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { withoutNulls } from '@/lib/protocol/json'
import { MediaRequest, type MediaEdit } from '@/lib/protocol/media-cue'
import { MEDIA_DEFAULTS } from '@/lib/twin/media'
import { MediaPreview } from './media-preview'

const LONGEST_FADE_SECONDS = 10

export type MediaCue = MediaRequest & { name: string }

/** The cue, if it is one that shows a file. */
export function mediaCueOf(cue: unknown): MediaCue | undefined {
  const request = MediaRequest.safeParse(withoutNulls(cue)).data
  return request?.name ? { ...request, name: request.name } : undefined
}

export function MediaCueButton({ onPick }: { onPick: (cue: MediaCue) => void }): ReactElement {
  const [isPicking, setPicking] = useState(false)
  const pick = (name: string): void => onPick({ type: 'MediaRequest', name })
  return (
    <>
      <Button onClick={() => setPicking(true)}>
        <ImagePlay className="size-4" />
        Add a picture or film
      </Button>
      {isPicking && (
        <MediaSheet
          choice={{ kinds: VISUAL_KINDS, current: undefined, onPick: pick }}
          onClose={() => setPicking(false)}
        />
      )}
    </>
  )
}

/** Lies over a look's map: in a corner, or over all of it where the map has nothing to tell. */
export function CueFace({ name, isAlone }: { name: string; isAlone: boolean }): ReactNode {
  const { info, error } = useMediaFile(name)
  if (!info && !error) return null
  const place = isAlone ? 'inset-0' : 'end-1.5 bottom-1.5 size-1/2 rounded-lg ring-1 ring-ink/40'
  return <MediaFace file={info} className={`absolute! ${place}`} />
}

interface MediaCueSheetProps {
  cue: MediaCue
  onUse: (cue: MediaRequest) => void
  onClose: () => void
}

/** Sets a cue's picture or film on a preview of the dome. */
export function MediaCueSheet({ cue, onUse, onClose }: MediaCueSheetProps): ReactElement {
  const { presenter } = useForm()
  const [draft, setDraft] = useState(cue)
  const [isPicking, setPicking] = useState(false)
  const { name } = draft

  function pick(picked: string): void {
    // Another file has its own shape and length.
    if (picked !== name) setDraft({ ...draft, name: picked, form: undefined, seek: undefined })
  }

  if (isPicking) {
    const choice = { kinds: VISUAL_KINDS, current: name, onPick: pick }
    return <MediaSheet choice={choice} onClose={() => setPicking(false)} />
  }

  const footer = (
    <>
      <Button tone="quiet" className="me-auto" onClick={() => setPicking(true)}>
        <FolderOpen className="size-4" />
        Another file
      </Button>
      <Button disabled={!canCommand(presenter)} onClick={() => presenter.send(draft)}>
        <Play className="size-4" />
        Show on the dome
      </Button>
      <Button tone="primary" onClick={() => onUse(withoutDefaults(draft))}>
        <Check className="size-4" />
        Use this
      </Button>
    </>
  )
  return (
    <Sheet
      title="Picture or film"
      subtitle={isolated(name)}
      className="w-3xl"
      footer={footer}
      onClose={onClose}
    >
      <CueSettings
        cue={withoutDefaults(draft)}
        onChange={(edit) => setDraft({ ...draft, ...edit })}
      />
    </Sheet>
  )
}

/** A show file says only what its author has chosen. */
function withoutDefaults(cue: MediaCue): MediaCue {
  const usual: Record<string, unknown> = MEDIA_DEFAULTS
  const chosen = Object.entries(cue).filter(
    ([field, value]) => value !== undefined && value !== usual[field],
  )
  return { type: cue.type, name: cue.name, ...Object.fromEntries(chosen) }
}

interface CueSettingsProps {
  cue: MediaCue
  onChange: (edit: MediaEdit) => void
}

function CueSettings({ cue, onChange }: CueSettingsProps): ReactElement {
  const { info, error } = useMediaFile(cue.name)
  const media = { ...MEDIA_DEFAULTS, ...cue }
  if (error) return <Notice tone="warning">{error}</Notice>

  return (
    <div className="grid min-h-88 items-start gap-x-8 gap-y-4 sm:grid-cols-2">
      {info && (
        <>
          <MediaPreview key={info.url} info={info} media={media} />
          <div className="flex flex-col gap-2">
            <MediaSettings media={media} info={info} onChange={onChange} />
            <div>
              <Slider
                label="Fade"
                value={media.fade}
                max={LONGEST_FADE_SECONDS}
                step={0.1}
                text={media.fade > 0 ? `${media.fade.toFixed(1)} s` : 'Cut'}
                onChange={(fade) => onChange({ fade })}
              />
              {info.kind === 'film' && info.seconds !== undefined && (
                <Slider
                  label="Start at"
                  value={media.seek}
                  max={Math.floor(info.seconds)}
                  step={1}
                  text={stopwatch(media.seek)}
                  onChange={(seek) => onChange({ seek })}
                />
              )}
            </div>
          </div>
        </>
      )}
    </div>
  )
}
