import { AudioLines, Play, Plus, Square, Trash2, Volume2 } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Slider } from '@/components/presenter/controls/inputs'
import { SelectField, TextField } from '@/components/presenter/editor/form/fields'
import {
  field,
  fieldMark,
  narrowed,
  useForm,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { percent } from '@/components/presenter/format'
import { MediaField } from '@/components/presenter/media/media-field'
import { MediaSheet } from '@/components/presenter/media/media-sheet'
import { BED_NAMES } from '@/components/presenter/sound/now-playing'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import type { DraftScene } from '@/lib/authoring/draft'
import { textIn, withText } from '@/lib/authoring/translations'
import { chooseNarration } from '@/lib/protocol/narration'
import { Bed, USUAL_MUSIC_LEVEL, type Music, type Narration } from '@/lib/protocol/sound'
import type { Text } from '@/lib/protocol/text'
import { Card } from './card'
import { useListening } from './use-listening'

export function SoundSection({ scene }: { scene: Binding<DraftScene> }): ReactElement {
  const narration = field(scene, 'narration')
  const listening = useListening(scene.value)
  const listen = listening.hasSound && (
    <Button tone="quiet" onClick={listening.toggle}>
      {listening.isOn ? <Square className="size-4 text-glow" /> : <Play className="size-4" />}
      {listening.isOn ? 'Stop' : 'Listen'}
    </Button>
  )

  return (
    <Card icon={Volume2} title="Sound" action={listen}>
      {listening.isOn && narration.value && (
        <p
          aria-label="Caption"
          role="status"
          dir="auto"
          className="grid min-h-18 place-content-center rounded-xl bg-night px-5 py-3 text-center font-medium text-balance whitespace-pre-line"
        >
          {listening.caption || <AudioLines className="size-5 animate-pulse text-muted" />}
        </p>
      )}
      {listening.problems.map((problem) => (
        <Notice key={problem} tone="error">
          {problem}
        </Notice>
      ))}
      <MusicFields music={field(scene, 'music')} />
      <hr className="border-line/70" />
      <div {...fieldMark(narration.path)} className="flex flex-col gap-4">
        <div className="flex items-center gap-3 text-sm">
          <div className="flex-1">
            <h3 className="font-medium">Narration</h3>
            <p className="text-muted">Spoken once, with captions. An exhibit waits for it.</p>
          </div>
          <IconButton
            icon={narration.value ? Trash2 : Plus}
            label={narration.value ? 'Remove the narration' : 'Add narration'}
            className="-me-2.5"
            onClick={() => narration.set(narration.value ? undefined : {})}
          />
        </div>
        {narration.value && <NarrationFields narration={narrowed(narration, narration.value)} />}
      </div>
    </Card>
  )
}

function NarrationFields({ narration }: { narration: Binding<Narration> }): ReactElement {
  const { language, languages } = useForm()
  const inLanguage = (names: Binding<Text | undefined>): Binding<string | undefined> => {
    const { value = '', path, set } = names
    return {
      value: textIn(value, language, languages) || undefined,
      path: typeof value === 'string' && language === languages[0] ? path : [...path, language],
      set: (name) => set(withText(value, language, name ?? '', languages) || undefined),
    }
  }
  const file = inLanguage(field(narration, 'file'))
  const played = chooseNarration(narration.value, { dome: language, show: languages }, () => 0)
  const withoutFile = played?.file
    ? `Without one in this language, the dome plays ${played.file}.`
    : 'Without one, the dome shows captions alone.'

  return (
    <>
      <TextField
        label="What is said"
        placeholder="The words, for the captions and the phones"
        multiline
        text={field(narration, 'text')}
      />
      <div className="grid gap-4 @xl:grid-cols-2">
        <MediaField
          label="Recording"
          kinds={['sound']}
          name={file}
          hint={!file.value && withoutFile}
        />
        <MediaField
          label="Timed captions"
          kinds={['captions']}
          name={inLanguage(field(narration, 'captions'))}
          hint="WebVTT or SRT. Without them, the words are spread over the recording."
        />
      </div>
    </>
  )
}

const MUSIC_CHOICES = [
  { value: 'none', text: 'None' },
  ...Bed.options.map((bed) => ({ value: bed, text: `${BED_NAMES[bed]}, made by Kupol` })),
  { value: 'file', text: 'A file of your own…' },
] as const

function MusicFields({ music }: { music: Binding<Music | undefined> }): ReactElement {
  const [isChoosing, setChoosing] = useState(false)
  const { file, bed, level = USUAL_MUSIC_LEVEL } = music.value ?? {}
  const setFile = (name: string | undefined): void =>
    music.set(name ? { file: name, level } : undefined)

  function pick(choice: (typeof MUSIC_CHOICES)[number]['value']): void {
    if (choice === 'file') setChoosing(true)
    else music.set(choice === 'none' ? undefined : { bed: choice, level })
  }

  return (
    <div {...fieldMark(music.path)} className="grid items-start gap-x-4 gap-y-2 @xl:grid-cols-2">
      {file === undefined ? (
        <SelectField label="Music" choices={MUSIC_CHOICES} current={bed ?? 'none'} onPick={pick} />
      ) : (
        <MediaField
          label="Music"
          kinds={['sound']}
          name={{ value: file, path: [...music.path, 'file'], set: setFile }}
        />
      )}
      {music.value && (
        <div className={file === undefined ? '@xl:mt-6.5' : '@xl:ms-3 @xl:mt-8.5'}>
          <Slider
            label="Volume"
            value={level}
            text={percent(level)}
            onChange={(to) => music.set({ ...music.value, level: to }, [...music.path, 'level'])}
          />
        </div>
      )}
      {music.value && (
        <p className="col-span-full text-[0.8125rem] text-muted">
          It loops, drops under voices, and plays on through scenes that share it.
        </p>
      )}
      {isChoosing && (
        <MediaSheet
          choice={{ kinds: ['sound'], current: file, onPick: setFile }}
          onClose={() => setChoosing(false)}
        />
      )}
    </div>
  )
}
