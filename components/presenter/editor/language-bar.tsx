import { Languages, Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Sheet } from '@/components/presenter/controls/sheet'
import { counted } from '@/components/presenter/format'
import { Button } from '@/components/ui/button'
import type { Draft } from '@/lib/authoring/draft'
import { languageName } from '@/lib/authoring/place-name'
import { untranslated, withoutLanguage } from '@/lib/authoring/translations'
import { SelectField, type SelectChoice } from './form/fields'
import type { Binding } from './form/form'

interface LanguageBarProps {
  draft: Binding<Draft>
  current: string
  onPick: (language: string) => void
}

export function LanguageBar({ draft, current, onPick }: LanguageBarProps): ReactElement {
  const [isOpen, setOpen] = useState(false)
  const { languages } = draft.value

  function add(language: string): void {
    draft.set({ ...draft.value, languages: [...languages, language] })
    onPick(language)
    setOpen(false)
  }

  return (
    <div className="flex min-w-0 items-center gap-1">
      {languages.length > 1 && (
        <div
          role="group"
          aria-label="Language to write in"
          className="flex min-w-0 overflow-x-auto rounded-xl border border-line p-0.5"
        >
          {languages.map((tag) => (
            <LanguageTab
              key={tag}
              tag={tag}
              draft={draft.value}
              isCurrent={tag === current}
              onClick={() => onPick(tag)}
            />
          ))}
        </div>
      )}
      <Button
        tone="quiet"
        aria-label="Languages"
        title="Languages"
        className="px-3!"
        onClick={() => setOpen(true)}
      >
        <Languages className="size-4.5" />
        {languages.length === 1 && 'Languages'}
      </Button>
      {isOpen && <LanguageSheet draft={draft} onAdd={add} onClose={() => setOpen(false)} />}
    </div>
  )
}

interface LanguageTabProps {
  tag: string
  draft: Draft
  isCurrent: boolean
  onClick: () => void
}

function LanguageTab({ tag, draft, isCurrent, onClick }: LanguageTabProps): ReactElement {
  const missing = useMemo(() => untranslated(draft, tag).length, [draft, tag])
  return (
    <button
      type="button"
      aria-pressed={isCurrent}
      onClick={onClick}
      className="relative flex h-9.5 shrink-0 cursor-pointer items-center gap-1.5 rounded-[0.6rem] px-3 text-sm text-muted -outline-offset-2 transition-colors hover:text-ink aria-pressed:bg-line aria-pressed:text-ink"
    >
      {languageName(tag)}
      {missing > 0 && (
        <span
          title="Untranslated texts"
          className="min-w-5 rounded-full bg-glow/15 px-1.5 text-xs leading-5 font-semibold text-glow"
        >
          {missing}
          <span className="sr-only"> untranslated</span>
        </span>
      )}
    </button>
  )
}

interface LanguageSheetProps {
  draft: Binding<Draft>
  onAdd: (language: string) => void
  onClose: () => void
}

function LanguageSheet({ draft, onAdd, onClose }: LanguageSheetProps): ReactElement {
  const { languages } = draft.value
  const [picked, setPicked] = useState('')

  function progressOf(tag: string, index: number): string {
    const missing = untranslated(draft.value, tag).length
    if (missing > 0) return `${counted(missing, 'text')} to translate`
    return index === 0 ? 'The original' : 'All translated'
  }

  const footer = (
    <Button tone="primary" disabled={!picked} onClick={() => onAdd(picked)}>
      Add and translate
    </Button>
  )

  return (
    <Sheet
      title="Languages"
      subtitle="Each phone shows its own language, wherever a text has it."
      className="w-md"
      footer={footer}
      onClose={onClose}
    >
      <ul className="divide-y divide-line/70">
        {languages.map((tag, index) => (
          <li key={tag} className="flex h-12 items-center gap-3">
            <span className="flex-1 font-medium">{languageName(tag)}</span>
            <span className="text-sm text-muted">{progressOf(tag, index)}</span>
            <IconButton
              icon={Trash2}
              label={`Remove ${languageName(tag)} and its texts`}
              disabled={index === 0}
              className="-me-2.5"
              onClick={() => draft.set(withoutLanguage(draft.value, tag))}
            />
          </li>
        ))}
      </ul>
      <SelectField
        label="Another language"
        choices={languageChoices(languages)}
        current={picked}
        otherwise="Pick one"
        onPick={setPicked}
      />
    </Sheet>
  )
}

const OFFERED =
  'en sv da nb fi is de nl fr es pt it pl cs sk hu ro el et lv lt uk ru tr ar fa he so hi zh ja ko se'

export function languageChoices(taken: readonly string[] = []): SelectChoice[] {
  return OFFERED.split(' ')
    .filter((tag) => !taken.includes(tag))
    .map((tag) => ({ value: tag, text: languageName(tag) }))
    .sort((a, b) => a.text.localeCompare(b.text, 'en'))
}
