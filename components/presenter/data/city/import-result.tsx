import { Check, CircleHelp, CircleSlash, Info } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { usePicture } from '@/components/presenter/use-fetched'
import { classNames } from '@/components/ui/class-names'
import type { ImportedCity } from '@/lib/protocol/city-import'
import { inPlainWords, SETTING_QUESTIONS, type PlainNote } from './questions'

interface ImportResultProps {
  city: ImportedCity
  previewUrl: string
  token: string
  onMend: (note: PlainNote) => void
  /** Goes under the figures. */
  children: ReactNode
}

export function ImportResult({
  city,
  previewUrl,
  token,
  onMend,
  children,
}: ImportResultProps): ReactElement {
  const picture = usePicture(previewUrl, token)
  const { read, warnings } = city
  const starting = (word: RegExp): string[] => warnings.filter((warning) => word.test(warning))
  const groups = [
    { title: 'Guessed', icon: CircleHelp, color: 'text-glow', notes: starting(/^Guessed/) },
    {
      title: 'Worth knowing',
      icon: Info,
      color: 'text-glow',
      notes: starting(/^(?!Guessed|Skipped)/),
    },
    { title: 'Skipped', icon: CircleSlash, color: 'text-muted', notes: starting(/^Skipped/) },
    { title: 'Read', icon: Check, color: 'text-good', notes: read },
  ]

  return (
    <div className="grid gap-6 md:grid-cols-[1fr_22rem]">
      <div className="flex min-w-0 flex-col gap-4">
        <div className="aspect-8/5 overflow-hidden rounded-2xl bg-night ring-1 ring-line">
          {picture && <img src={picture} alt="The city from the south" className="size-full" />}
        </div>
        <dl className="grid grid-cols-2 gap-x-4 gap-y-3 sm:grid-cols-4">
          {figuresOf(city).map(([name, value]) => (
            <div key={name}>
              <dt className="text-xs text-muted">{name}</dt>
              <dd className="font-display text-lg font-medium whitespace-nowrap">{value}</dd>
            </div>
          ))}
        </dl>
        {children}
      </div>
      {/* The notes scroll beside the picture, however many they are. */}
      <div className="relative">
        <div
          tabIndex={0}
          role="region"
          aria-label="What Kupol found"
          className="flex flex-col gap-4 overflow-y-auto pe-1 md:absolute md:inset-0"
        >
          {groups
            .filter(({ notes }) => notes.length > 0)
            .map(({ title, icon: Icon, color, notes }) => (
              <Group key={title} title={title}>
                <ul className="flex flex-col gap-2.5 text-sm">
                  {notes.map((note, index) => (
                    <li key={index} className="flex gap-2.5">
                      <Icon className={classNames('mt-0.5 size-4 shrink-0', color)} />
                      <ImportNote note={inPlainWords(note)} onMend={onMend} />
                    </li>
                  ))}
                </ul>
              </Group>
            ))}
        </div>
      </div>
    </div>
  )
}

function ImportNote({
  note,
  onMend,
}: { note: PlainNote } & Pick<ImportResultProps, 'onMend'>): ReactElement {
  const [setting] = note.settings
  return (
    <p className="min-w-0 wrap-anywhere text-muted">
      {note.text}{' '}
      {setting && (
        <button
          type="button"
          onClick={() => onMend(note)}
          className="cursor-pointer font-medium text-ink underline decoration-muted underline-offset-4 hover:decoration-glow"
        >
          {SETTING_QUESTIONS[setting].invitation}
        </button>
      )}
    </p>
  )
}

function figuresOf({
  buildings,
  widthM,
  heightM,
  tallestHeightM,
  terrain,
}: ImportedCity): [string, string][] {
  const whole = (value: number): string => (Math.round(value) + 0).toLocaleString('en')
  const km = (metres: number): string => (metres / 1000).toFixed(1)
  return [
    ['Buildings', whole(buildings)],
    ['Tallest', `${whole(tallestHeightM)} m`],
    ['Map', widthM < 1000 ? `${widthM} × ${heightM} m` : `${km(widthM)} × ${km(heightM)} km`],
    ['Ground', terrain ? `${whole(terrain.lowestM)} to ${whole(terrain.highestM)} m` : 'Flat'],
  ]
}
