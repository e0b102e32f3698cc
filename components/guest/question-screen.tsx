import { Check, CloudOff, LoaderCircle } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import { Swatch } from '@/components/ui/swatch'
import type { GuestQuestion } from '@/lib/protocol/guest-state'
import type { OptionView } from '@/lib/protocol/question-view'
import type { Choice } from './ballot'
import { strings } from './strings'

const words = strings.question

/** With more options than this, the buttons shrink so that more of them fit. */
const ROOMY_OPTIONS = 4

const PROGRESS = {
  held: { icon: <CloudOff className="size-4" />, text: words.held },
  sending: { icon: <LoaderCircle className="size-4 animate-spin" />, text: words.sending },
  counted: { icon: <Check className="size-4 animate-pop" strokeWidth={3} />, text: words.counted },
}

interface QuestionScreenProps {
  question: GuestQuestion
  choice: Choice | null
  onChoose: (value: string) => void
}

export function QuestionScreen({ question, choice, onChoose }: QuestionScreenProps): ReactElement {
  const prompt = inReaderLanguage(question.prompt)
  return (
    <>
      <div className="mt-auto animate-rise pt-6 pb-8 short:pt-3 short:pb-5">
        <p className="mb-2 eyebrow text-glow">{words.eyebrow}</p>
        <ScreenHeading className="text-3xl short:text-2xl">{prompt}</ScreenHeading>
      </div>
      <div role="group" aria-label={prompt} className="flex animate-rise flex-col gap-2.5">
        {question.options.map((option) => (
          <OptionButton
            key={option.id}
            option={option}
            roomy={question.options.length <= ROOMY_OPTIONS}
            progress={choice?.value === option.id ? choice.progress : undefined}
            onChoose={() => onChoose(option.id)}
          />
        ))}
      </div>
      <Receipt progress={choice?.progress} />
    </>
  )
}

interface OptionButtonProps {
  option: OptionView
  roomy: boolean
  /** Set on the guest's own choice. */
  progress?: Choice['progress']
  onChoose: () => void
}

function OptionButton({ option, roomy, progress, onChoose }: OptionButtonProps): ReactElement {
  return (
    <button
      type="button"
      aria-pressed={progress !== undefined}
      onClick={onChoose}
      className={classNames(
        'flex cursor-pointer touch-manipulation scroll-my-24 items-center gap-3.5 select-none',
        'rounded-2xl border border-line bg-panel px-4 py-3 text-start leading-snug font-medium',
        'transition hover:border-muted/60 active:scale-[0.98]',
        'aria-pressed:border-glow aria-pressed:bg-glow/10',
        roomy ? 'min-h-20 text-lg short:min-h-15' : 'min-h-14',
      )}
    >
      <Swatch color={option.color} />
      <span dir="auto" className="flex-1">
        {inReaderLanguage(option.label)}
      </span>
      <span
        className={classNames(
          'grid size-7 shrink-0 place-items-center rounded-full border transition-colors',
          progress ? 'border-glow' : 'border-muted/40',
          progress === 'counted' ? 'bg-glow text-night' : 'text-glow',
        )}
      >
        {progress && PROGRESS[progress].icon}
      </span>
    </button>
  )
}

/** Its height is fixed, so that the options never move under a thumb. */
function Receipt({ progress }: { progress?: Choice['progress'] }): ReactElement {
  const counted = progress === 'counted'
  return (
    <div className="sticky bottom-0 -mx-5 mt-auto fade-floor px-5 pt-4 pb-safe">
      <div role="status" className="flex h-12 flex-col justify-center text-center text-sm">
        <p className={counted ? 'text-base font-medium text-good' : 'text-balance text-muted'}>
          {progress ? PROGRESS[progress].text : words.choose}
        </p>
        {counted && <p className="text-muted">{words.changeable}</p>}
      </div>
    </div>
  )
}
