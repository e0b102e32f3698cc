import { ChevronDown, MessageSquarePlus, Send } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Sheet } from '@/components/presenter/controls/sheet'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { describeChange } from '@/components/presenter/plan/change-kinds'
import { canCommand, type PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { checkQuestion } from '@/lib/authoring/check-show'
import type { DraftQuestion } from '@/lib/authoring/draft'
import { newOption, newQuestion } from '@/lib/authoring/edits'
import { isOwn, NO_PLAN } from '@/lib/authoring/look'
import { Question } from '@/lib/protocol/question'
import { domeLanguage } from '@/lib/protocol/show-settings'
import { isBlank } from '@/lib/protocol/text'
import { FormProvider, type Binding } from './form/form'
import { KindPicker, QuestionForm, QuestionSettings } from './question/question-form'

export function AskButton({ presenter, show }: PresenterProps): ReactElement {
  const [asking, setAsking] = useState(false)
  const disabled = !canCommand(presenter)

  return (
    <>
      <Button
        tone="quiet"
        disabled={disabled}
        aria-expanded={asking}
        onClick={() => setAsking(true)}
      >
        <MessageSquarePlus className="size-4" />
        Ask a question
      </Button>
      {asking && <AskDialog presenter={presenter} show={show} onClose={() => setAsking(false)} />}
    </>
  )
}

const YES_AND_NO: Record<string, string[]> = { en: ['Yes', 'No'], sv: ['Ja', 'Nej'] }

function AskDialog(props: PresenterProps & { onClose: () => void }): ReactElement {
  const { presenter, show, onClose } = props
  const [draft, setDraft] = useState(() => newQuestion('choice'))
  const [hasTried, setTried] = useState(false)
  const [isSending, setSending] = useState(false)
  const [refusal, setRefusal] = useState('')

  const language = domeLanguage(show.settings, show.languages)
  const question: Binding<DraftQuestion> = { value: draft, path: [], set: setDraft }
  const layers = presenter.picture?.layers.filter(isOwn) ?? []
  const changes = (presenter.picture?.plan ?? [])
    .filter((change) => 'heightM' in change)
    .toReversed()
    .map((change) => ({ value: change.id, text: describeChange(change) }))
  // What stands already needs no cue, so an option's look holds only what is built for it.
  const [changesAtOpening] = useState(presenter.picture?.plan ?? [])
  const cues =
    changesAtOpening.length > 0 ? [{ type: 'PlanRequest', changes: changesAtOpening }] : []
  const yesAndNo = YES_AND_NO[language]
  const mayFill =
    dashboardKind(draft.kind).offersYesAndNo &&
    'options' in draft &&
    draft.options.every(({ label }) => isBlank(label))

  async function ask(): Promise<void> {
    setTried(true)
    const parsed = Question.safeParse(draft).data
    if (!parsed || checkQuestion(draft).length > 0) return
    setSending(true)
    const error = await presenter.attempt({ action: 'ask', question: parsed })
    setSending(false)
    if (error) setRefusal(error)
    else onClose()
  }

  const footer = (
    <>
      {mayFill && yesAndNo && (
        <Button
          className="me-auto"
          onClick={() => setDraft({ ...draft, options: yesAndNo.map(newOption) })}
        >
          Fill in “{yesAndNo[0]}” and “{yesAndNo[1]}”
        </Button>
      )}
      <Button tone="quiet" onClick={onClose}>
        Cancel
      </Button>
      <Button tone="primary" disabled={isSending} onClick={() => void ask()}>
        <Send className="size-4" />
        Ask now
      </Button>
    </>
  )

  return (
    <FormProvider
      presenter={presenter}
      mistakes={hasTried ? checkQuestion(draft) : []}
      language={language}
      languages={[language]}
    >
      <Sheet
        title="Ask a question"
        className="mt-[6dvh] max-h-[90dvh]! w-2xl"
        footer={footer}
        onClose={onClose}
      >
        <div className="@container flex flex-col gap-4">
          <KindPicker current={draft.kind} onPick={(kind) => setDraft(newQuestion(kind, draft))} />
          <QuestionForm
            question={question}
            context={{ scenes: [], layers, changes, cues, plan: NO_PLAN }}
          />
          <details className="group border-t border-line/70">
            <summary className="-mb-2 flex h-12 cursor-pointer list-none items-center gap-1.5 rounded-lg text-sm font-medium text-muted group-open:mb-0 hover:text-ink">
              Time limit and other settings
              <ChevronDown className="size-4 transition group-open:rotate-180" />
            </summary>
            <QuestionSettings question={question} />
          </details>
          {refusal && <Notice tone="error">{refusal}</Notice>}
        </div>
      </Sheet>
    </FormProvider>
  )
}
