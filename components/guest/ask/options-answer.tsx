import { Check, CloudOff, LoaderCircle } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import type { Choice } from '@/components/guest/state/ballot'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { OptionView } from '@/lib/protocol/question-view'
import type { Answering } from './answering'
import { Receipt } from './receipt'
import { withAlpha } from './with-alpha'

/** With more options than this, the buttons shrink so that more of them fit. */
const ROOMY_OPTIONS = 4

const PROGRESS_ICONS = {
  held: <CloudOff className="size-4" />,
  sending: <LoaderCircle className="size-4 animate-spin" />,
  counted: <Check className="size-4 animate-pop" strokeWidth={3} />,
}

/** Every tap is sent at once, so that no vote waits for a button that nobody pressed. */
export function OptionsAnswer(props: Answering<'choice' | 'quiz'>): ReactElement {
  const { question, choice, hint, onAnswer } = props
  const strings = useStrings()
  const words = strings.choice
  const [objection, setObjection] = useState<string>()
  const { options } = question
  const isQuiz = question.kind === 'quiz'
  const max = isQuiz ? 1 : question.max
  const picked = idsIn(choice?.value)

  function toggle(tapped: string): void {
    if (max === 1) return onAnswer(tapped)
    const ids = options.map(({ id }) => id).filter((id) => picked.includes(id) !== (id === tapped))
    if (ids.length === 0) return setObjection(words.keepOne)
    if (ids.length > max) return setObjection(words.full(max))
    setObjection(undefined)
    onAnswer(ids)
  }

  const voteHint = max > 1 ? words.hintMany(max) : words.hint
  return (
    <>
      <div
        role="group"
        aria-label={inReaderLanguage(question.prompt)}
        className="flex animate-rise flex-col gap-2.5 short:gap-2 tiny:gap-1.5"
      >
        {options.map((option) => (
          <OptionButton
            key={option.id}
            option={option}
            roomy={options.length <= ROOMY_OPTIONS}
            multiple={max > 1}
            progress={picked.includes(option.id) ? choice?.progress : undefined}
            onTap={() => toggle(option.id)}
          />
        ))}
      </div>
      <Receipt
        progress={choice?.progress}
        hint={hint ?? (isQuiz ? strings.quiz.hint : voteHint)}
        counted={isQuiz ? undefined : strings.question.voteCounted}
        note={max > 1 ? (objection ?? words.picked(picked.length, max)) : undefined}
      />
    </>
  )
}

interface OptionButtonProps {
  option: OptionView
  roomy: boolean
  multiple: boolean
  /** Set on the guest's own picks. */
  progress?: Choice['progress']
  onTap: () => void
}

function OptionButton(props: OptionButtonProps): ReactElement {
  const { option, roomy, multiple, progress, onTap } = props
  return (
    <button
      type="button"
      aria-pressed={progress !== undefined}
      onClick={onTap}
      style={{
        backgroundColor: withAlpha(option.color, progress ? 0.25 : 0.1),
        borderColor: progress ? undefined : withAlpha(option.color, 0.35),
      }}
      className={classNames(
        'flex cursor-pointer touch-manipulation scroll-my-24 items-center gap-3.5 select-none',
        'rounded-2xl border px-4 py-3 text-start leading-snug font-medium tiny:min-h-11 tiny:py-2',
        'transition active:scale-98 aria-pressed:border-ink',
        roomy ? 'min-h-20 text-lg short:min-h-14' : 'min-h-14',
      )}
    >
      <span
        className="w-1.5 shrink-0 self-stretch rounded-full"
        style={{ backgroundColor: option.color }}
      />
      <span dir="auto" className="flex-1">
        {inReaderLanguage(option.label)}
      </span>
      <span
        className={classNames(
          'grid size-7 shrink-0 place-items-center border transition-colors',
          multiple ? 'rounded-lg' : 'rounded-full',
          progress ? 'border-ink' : 'border-muted/60',
          progress === 'counted' && 'bg-ink text-night',
        )}
      >
        {progress && PROGRESS_ICONS[progress]}
      </span>
    </button>
  )
}
