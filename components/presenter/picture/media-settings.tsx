import type { ReactElement } from 'react'
import { Segments, Slider } from '@/components/presenter/controls/inputs'
import { percent } from '@/components/presenter/format'
import { useMedia } from '@/components/presenter/media/use-media'
import type { MediaInfo } from '@/lib/protocol/media'
import {
  guessForm,
  type FilmEnding,
  type MediaEdit,
  type MediaForm,
  type ShownMedia,
} from '@/lib/protocol/media-cue'

export const VISUAL_KINDS: MediaInfo['kind'][] = ['picture', 'film']

export const FORM_NAMES: Record<MediaForm, string> = {
  master: 'Fulldome',
  sphere: '360°',
  slide: 'Slide',
}
const ENDING_NAMES: Record<FilmEnding, string> = {
  city: 'Then the city',
  hold: 'Hold the end',
  loop: 'Loop',
}

/** Where the sliders stand while the dome decides. */
const USUAL = { fov: 180, altitude: 35, size: 64 }

const choicesOf = <Value extends string>(
  names: Record<Value, string>,
): { value: Value; text: string }[] =>
  (Object.keys(names) as Value[]).map((value) => ({ value, text: names[value] }))

const inDegrees = (angle: number | undefined): string =>
  angle === undefined ? 'Auto' : `${Math.round(angle)}°`

/** It has the file if that can be shown, or why not. While the list loads it has neither. */
export function useMediaFile(name: string): { info?: MediaInfo; error?: string } {
  const { listed } = useMedia()
  if (listed && !listed.find(name)) return { error: listed.whyMissing(name) }
  const info = listed?.fileOf(name)
  return info?.problem ? { error: info.problem } : { info }
}

interface MediaSettingsProps {
  media: ShownMedia
  info: MediaInfo
  onChange: (edit: MediaEdit) => void
}

/** How a file sits on the dome, and how a film plays: for the one on show, and for a cue. */
export function MediaSettings({ media, info, onChange }: MediaSettingsProps): ReactElement {
  const { width, height } = info
  const form = media.form ?? (width && height ? guessForm(width, height) : undefined)
  const angle = (
    label: string,
    field: 'heading' | 'tilt' | keyof typeof USUAL,
    [min, max]: [number, number],
  ): ReactElement => (
    <Slider
      label={label}
      value={media[field] ?? { heading: 0, tilt: 0, ...USUAL }[field]}
      min={min}
      max={max}
      step={1}
      text={inDegrees(media[field])}
      onChange={(value) => onChange({ [field]: value })}
    />
  )
  const share = (label: string, field: 'opacity' | 'volume', none: string): ReactElement => (
    <Slider
      label={label}
      value={media[field]}
      text={media[field] > 0 ? percent(media[field]) : none}
      onChange={(value) => onChange({ [field]: value })}
    />
  )

  return (
    <div className="flex flex-col gap-2">
      <Segments
        label="Shown as"
        choices={choicesOf(FORM_NAMES)}
        current={form}
        onPick={(picked) => onChange({ form: picked })}
      />
      <div>
        {angle(form === 'slide' ? 'Direction' : 'Turn', 'heading', [-180, 180])}
        {form === 'slide'
          ? angle('Height', 'altitude', [-30, 90])
          : angle('Tilt', 'tilt', [-90, 90])}
        {form === 'slide' && angle('Width', 'size', [10, 120])}
        {form === 'master' && angle('Circle', 'fov', [150, 250])}
        {share('Opacity', 'opacity', 'Hidden')}
        {info.kind === 'film' && share('Volume', 'volume', 'Muted')}
      </div>
      {info.kind === 'film' && (
        <Segments
          label="At the film’s end"
          choices={choicesOf(ENDING_NAMES)}
          current={media.end}
          onPick={(end) => onChange({ end })}
        />
      )}
    </div>
  )
}
