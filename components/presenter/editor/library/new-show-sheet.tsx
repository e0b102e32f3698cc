import { useId, useState, type ReactElement, type SubmitEvent } from 'react'
import { Sheet } from '@/components/presenter/controls/sheet'
import { SelectField } from '@/components/presenter/editor/form/fields'
import { INPUT, Labelled } from '@/components/presenter/editor/form/form'
import { languageChoices } from '@/components/presenter/editor/language-bar'
import type { ShowApi } from '@/components/presenter/editor/show-api'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { toDraft } from '@/lib/authoring/draft'
import { newShow } from '@/lib/authoring/edits'
import { errorMessage } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'

interface NewShowSheetProps {
  api: ShowApi
  /** The show to copy. */
  original: ShowSummary | undefined
  onMade: (name: string) => void
  onClose: () => void
}

export function NewShowSheet({ api, original, onMade, onClose }: NewShowSheetProps): ReactElement {
  const form = useId()
  const [typed, setTyped] = useState(original ? `${inReaderLanguage(original.title)} (copy)` : '')
  const [language, setLanguage] = useState(browserLanguage)
  const [isBusy, setBusy] = useState(false)
  const [error, setError] = useState('')
  const title = typed.trim()

  async function make(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    setBusy(true)
    try {
      const content = original
        ? { ...toDraft((await api.read(original.name)).content), title }
        : newShow(title, language)
      onMade((await api.create(title, content)).name)
    } catch (error) {
      setError(errorMessage(error))
      setBusy(false)
    }
  }

  const footer = (
    <Button tone="primary" type="submit" form={form} disabled={!title || isBusy}>
      {original ? 'Make the copy' : 'Start writing'}
    </Button>
  )

  return (
    <Sheet
      title={original ? 'Copy the show' : 'New show'}
      className="w-md"
      footer={footer}
      onClose={onClose}
    >
      <form id={form} onSubmit={(event) => void make(event)} className="flex flex-col gap-4">
        <Labelled label="Title" mistakes={[]}>
          {(control) => (
            <input
              {...control}
              dir="auto"
              autoComplete="off"
              placeholder="Such as “The old harbour”"
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
              className={INPUT}
            />
          )}
        </Labelled>
        {!original && (
          <SelectField
            label="Written in"
            hint="You can add translations later."
            choices={languageChoices()}
            current={language}
            onPick={setLanguage}
          />
        )}
      </form>
      {error && <Notice tone="error">{error}</Notice>}
    </Sheet>
  )
}

function browserLanguage(): string {
  const tag = navigator.language.replace(/-.*/, '')
  return languageChoices().some(({ value }) => value === tag) ? tag : 'en'
}
