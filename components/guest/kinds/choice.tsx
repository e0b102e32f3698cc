// A vote. A quiz borrows its buttons and bars, and a ranking its way of naming the winner.
import { Check, CloudOff, LoaderCircle } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Picture } from '@/components/guest/picture'
import type { OwnAnswer } from '@/components/guest/state/ballot'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { percentages, rankedOptions, winnerOf } from '@/lib/protocol/question-text'
import type { OptionView, QuestionViewOf } from '@/lib/protocol/question-view'
import {
  Card,
  Headline,
  idsIn,
  Receipt,
  Tag,
  type AnswerProps,
  type PhoneKind,
  type ResultProps,
} from './kind'

export const choice: PhoneKind<'choice'> = {
  eyebrow: ({ max }, strings) => (max > 1 ? strings.choice.upTo(max) : undefined),
  Answer: ChoiceAnswer,
  Result: ChoiceResult,
}

/** Every tap is sent at once, so that no vote waits for a button that nobody pressed. */
function ChoiceAnswer(props: AnswerProps<'choice'>): ReactElement {
  const { question, ownAnswer, hint, onAnswer } = props
  const strings = useStrings()
  const words = strings.choice
  const [objection, setObjection] = useState<string>()
  const { options, max } = question
  const picked = idsIn(ownAnswer?.value)

  function toggle(tapped: string): void {
    if (max === 1) return onAnswer(tapped)
    const ids = options.map(({ id }) => id).filter((id) => picked.includes(id) !== (id === tapped))
    if (ids.length === 0) return setObjection(words.keepOne)
    if (ids.length > max) return setObjection(words.full(max))
    setObjection(undefined)
    onAnswer(ids)
  }

  return (
    <>
      <OptionButtons question={question} ownAnswer={ownAnswer} multiple={max > 1} onTap={toggle} />
      <Receipt
        progress={ownAnswer?.progress}
        hint={hint ?? (max > 1 ? words.hintMany(max) : words.hint)}
        counted={strings.question.voteCounted}
        note={max > 1 ? (objection ?? words.picked(picked.length, max)) : undefined}
      />
    </>
  )
}

/** With more options than this, the buttons shrink so that more of them fit. */
const ROOMY_OPTIONS = 4

const PROGRESS_ICONS = {
  held: <CloudOff className="size-4" />,
  sending: <LoaderCircle className="size-4 animate-spin" />,
  counted: <Check className="size-4 animate-pop" strokeWidth={3} />,
}

interface OptionButtonsProps extends Pick<
  AnswerProps<'choice' | 'quiz'>,
  'question' | 'ownAnswer'
> {
  multiple?: boolean
  onTap: (id: string) => void
}

export function OptionButtons(props: OptionButtonsProps): ReactElement {
  const { question, ownAnswer, multiple = false, onTap } = props
  const picked = idsIn(ownAnswer?.value)
  const roomy = question.options.length <= ROOMY_OPTIONS
  return (
    <div
      role="group"
      aria-label={inReaderLanguage(question.prompt)}
      className={classNames(
        'animate-rise gap-2.5 short:gap-2 tiny:gap-1.5',
        roomy && question.options.every(({ picture }) => picture)
          ? 'picture-tiles'
          : 'flex flex-col',
      )}
    >
      {question.options.map((option) => (
        <OptionButton
          key={option.id}
          option={option}
          roomy={roomy}
          multiple={multiple}
          progress={picked.includes(option.id) ? ownAnswer?.progress : undefined}
          onTap={() => onTap(option.id)}
        />
      ))}
    </div>
  )
}

interface OptionButtonProps {
  option: OptionView
  roomy: boolean
  multiple: boolean
  /** Set on the guest's own picks. */
  progress?: OwnAnswer['progress']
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
      <Picture of={option} className="picture-small" />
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

/** A hex colour of 3, 6 or 8 digits, made fainter. `color-mix` is too new for a phone. */
export function withAlpha(color: string, alpha: number): string {
  const digits = color.length === 4 ? color.replace(/\w/g, '$&$&') : color
  const own = parseInt(digits.slice(7) || 'ff', 16)
  const faded = Math.round(own * alpha).toString(16)
  return digits.slice(0, 7) + faded.padStart(2, '0')
}

function ChoiceResult({ question, answer }: ResultProps<'choice'>): ReactElement {
  return (
    <>
      <Winner question={question} eyebrow={useStrings().result.winner} />
      <TallyBars question={question} answer={answer} picksSeveral={question.max > 1} />
    </>
  )
}

type Voted = QuestionViewOf<'choice' | 'quiz' | 'rank'>

export function winningOption(question: Voted): OptionView | undefined {
  return question.options.find(({ id }) => id === winnerOf(question))
}

export function winningLabel(question: Voted): string | null {
  const winner = winningOption(question)
  return winner ? inReaderLanguage(winner.label) : null
}

interface WinnerProps {
  question: QuestionViewOf<'choice' | 'rank'>
  eyebrow: string
}

/** Names what won. After a tie it says so, and how it was settled. */
export function Winner({ question, eyebrow }: WinnerProps): ReactElement {
  const words = useStrings().result
  const { prompt, tie } = question
  const winner = winningLabel(question)
  if (!tie) {
    return (
      <Headline
        eyebrow={winner === null ? words.closed : eyebrow}
        title={winner ?? words.noWinner}
        prompt={prompt}
        option={winningOption(question)}
      />
    )
  }
  const settled = tie.settledBy === 'presenter' ? words.tieChosen : words.tieListedFirst
  return (
    <>
      <Headline eyebrow={words.closed} title={words.tie} prompt={prompt} />
      {winner !== null && <p className="text-lg font-medium">{settled(`\u2068${winner}\u2069`)}</p>}
    </>
  )
}

interface TallyBarsProps extends Pick<ResultProps<'choice' | 'quiz'>, 'question' | 'answer'> {
  picksSeveral?: boolean
}

/** One bar an option, by the share of those who answered that picked it. */
export function TallyBars({ question, answer, picksSeveral }: TallyBarsProps): ReactElement {
  const strings = useStrings()
  const winner = winnerOf(question)
  const options = rankedOptions(question)
  const counts = options.map(({ id }) => question.tally?.[id] ?? 0)
  // Where percentages would not add up to 100, the counts say it better.
  const figures = (picksSeveral ? null : percentages(counts))?.map(strings.percent)

  return (
    <Card>
      <ul className="grid gap-4">
        {options.map(({ id, label, color }, at) => {
          const count = counts[at] ?? 0
          const percent = (100 * count) / Math.max(1, question.answered)
          const beaten = winner !== null && winner !== id
          return (
            <li key={id} className={beaten ? 'text-muted' : 'font-medium'}>
              <div className="mb-2 flex items-baseline gap-3 leading-snug">
                <span className="min-w-0 flex-1">
                  <bdi>{inReaderLanguage(label)}</bdi>{' '}
                  {idsIn(answer).includes(id) && <Tag>{strings.result.ownPick}</Tag>}
                </span>
                <span className="shrink-0 tabular-nums">
                  {figures?.[at] ?? strings.result.total(count)}
                </span>
              </div>
              <div className="h-2 overflow-hidden rounded-full bg-raised">
                <div
                  className={classNames(
                    'h-full origin-left animate-grow rounded-full',
                    beaten && 'opacity-45',
                  )}
                  style={{ width: `${percent}%`, backgroundColor: color }}
                />
              </div>
            </li>
          )
        })}
      </ul>
      {picksSeveral && <p className="mt-4 text-sm text-muted">{strings.result.severalPicks}</p>}
    </Card>
  )
}
