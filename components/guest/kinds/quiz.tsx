import { Check, Hourglass, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Picture } from '@/components/guest/picture'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { GuestState } from '@/lib/protocol/guest-state'
import { placesOf } from '@/lib/protocol/question-text'
import type { Leader } from '@/lib/protocol/question-view'
import { OptionButtons, TallyBars, winningLabel, winningOption } from './choice'
import {
  Card,
  Headline,
  Receipt,
  Tag,
  type AnswerProps,
  type PhoneKind,
  type ResultProps,
} from './kind'

export const quiz: PhoneKind<'quiz'> = {
  Answer: QuizAnswer,
  Result: QuizResult,
  hasResultWithoutAnswers: true,
}

function QuizAnswer({ question, ownAnswer, hint, onAnswer }: AnswerProps<'quiz'>): ReactElement {
  const words = useStrings().quiz
  return (
    <>
      <OptionButtons question={question} ownAnswer={ownAnswer} onTap={onAnswer} />
      <Receipt progress={ownAnswer?.progress} hint={hint ?? words.hint} />
    </>
  )
}

const VERDICTS = {
  right: { Icon: Check, colors: 'bg-good text-night ring-good/15' },
  wrong: { Icon: X, colors: 'bg-bad/15 text-bad ring-bad/5' },
  unanswered: { Icon: Hourglass, colors: 'bg-raised text-muted ring-raised/40' },
}

function QuizResult({ question, answer, own, wasAbsent }: ResultProps<'quiz'>): ReactElement {
  const { quiz: words, result } = useStrings()
  const judged = answer === question.winner ? 'right' : 'wrong'
  const verdict = answer === null ? 'unanswered' : judged
  const { Icon, colors } = VERDICTS[verdict]
  const { explanation, leaders } = question

  return (
    <>
      {wasAbsent ? (
        <Headline eyebrow={result.closed} title={result.joinedAfter} prompt={question.prompt} />
      ) : (
        <div className="flex items-center gap-5 ps-2 pt-2">
          <span
            className={classNames(
              'grid size-14 shrink-0 animate-pop place-items-center rounded-full ring-8 short:size-11',
              colors,
            )}
          >
            <Icon className="size-7" strokeWidth={2.5} />
          </span>
          <ScreenHeading className="text-3xl short:text-2xl">{words[verdict]}</ScreenHeading>
        </div>
      )}
      {!wasAbsent && own?.score && <Score score={own.score} />}
      <Card>
        <Picture of={winningOption(question)} className="picture-beside" />
        <h2 className="eyebrow text-good">{words.correct}</h2>
        <p dir="auto" className="mt-1 font-display text-2xl font-medium short:text-xl">
          {winningLabel(question)}
        </p>
        <p dir="auto" className="mt-1 text-muted empty:hidden">
          {explanation && inReaderLanguage(explanation)}
        </p>
      </Card>
      {leaders && leaders.length > 0 && <Leaders leaders={leaders} own={own} />}
      {question.answered > 0 && <TallyBars question={question} answer={answer} />}
    </>
  )
}

function Score({ score }: { score: NonNullable<GuestState['score']> }): ReactElement {
  const { quiz, number } = useStrings()
  const figures = [
    [quiz.gained, `+${number(score.gained)}`],
    [quiz.points, number(score.points)],
    [quiz.place, number(score.place)],
  ]
  return (
    <dl className="flex flex-wrap gap-y-2 divide-x divide-line py-1 text-center">
      {figures.map(([label, figure]) => (
        <div key={label} className="grow basis-[4.25rem] first:text-glow">
          <dt className="text-xs text-muted">{label}</dt>
          <dd className="font-display text-2xl font-medium">{figure}</dd>
        </div>
      ))}
    </dl>
  )
}

function Leaders({ leaders, own }: { leaders: Leader[]; own: GuestState | null }): ReactElement {
  const { quiz, number } = useStrings()
  const places = placesOf(leaders.map(({ points }) => points))
  const ownRow = leaders.findIndex(
    ({ name, points }) => name === own?.name && points === own.score?.points,
  )
  return (
    <Card>
      <h2 className="mb-3 eyebrow text-muted">{quiz.leaders}</h2>
      <ol className="grid gap-2.5">
        {leaders.map(({ name, points }, row) => (
          <li key={row} className="flex items-baseline gap-3 tabular-nums">
            <span className="w-3 shrink-0 font-display font-medium text-glow">{places[row]}</span>
            <span className="flex-1">
              <bdi>{name}</bdi> {row === ownRow && <Tag>{quiz.you}</Tag>}
            </span>
            <span className="shrink-0 text-muted">{number(points)}</span>
          </li>
        ))}
      </ol>
    </Card>
  )
}
