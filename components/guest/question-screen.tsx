import { useEffect, useState, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { QuestionView } from '@/lib/protocol/question-view'
import { phoneKind } from './kinds/table'
import { useStrings } from './language/use-strings'
import { Figures } from './later'
import { Picture } from './picture'
import { isFor, ownAnswerTo } from './state/ballot'
import type { GuestSession } from './state/use-guest'

/** A prompt with more characters than this is set smaller, to leave room for answering. */
const SHORT_PROMPT = 60

interface QuestionScreenProps {
  question: QuestionView
  heardAt: number
  guest: GuestSession
}

export function QuestionScreen({ question, heardAt, guest }: QuestionScreenProps): ReactElement {
  const strings = useStrings()
  const { ballot, tellBallot } = guest
  const { id, round, timer } = question
  const { eyebrow, Answer, fillsScreen } = phoneKind(question.kind)
  const prompt = inReaderLanguage(question.prompt)
  const { missed } = ballot
  const isFiltered = isFor(missed, question) && missed.reason === 'filtered'

  return (
    <>
      {timer && <Countdown totalMs={timer.totalMs} endsAt={heardAt + timer.leftMs} />}
      <Figures guest={guest} above={fillsScreen ? 'map' : 'controls'} />
      <div
        className={classNames(
          'mt-auto animate-rise pt-4 short:pt-2',
          fillsScreen ? 'pb-4 short:pb-2.5' : 'pb-7 short:pb-4',
        )}
      >
        <Picture of={question} className={fillsScreen ? 'picture-beside' : 'picture-wide'} />
        <p className="mb-2 eyebrow text-glow short:mb-1">
          {ballot.again === 'reopened' && `${strings.question.reopened} · `}
          {eyebrow?.(question, strings) ?? strings.question.kinds[question.kind]}
        </p>
        <ScreenHeading
          className={
            prompt.length > SHORT_PROMPT ? 'text-2xl short:text-xl' : 'text-3xl short:text-2xl'
          }
        >
          {prompt}
        </ScreenHeading>
      </div>
      <Answer
        question={question}
        ownAnswer={ownAnswerTo(ballot, question)}
        filtered={isFiltered ? missed.value : null}
        hint={ballot.again === 'restarted' ? strings.question.restarted : undefined}
        onAnswer={(value) => tellBallot({ type: 'tap', answer: { question: id, round, value } })}
        guest={guest}
      />
    </>
  )
}

const TICK_MS = 200
const URGENT_SECONDS = 5
/** A screen reader is told once, since a number every second would drown out the options. */
const SPOKEN_SECONDS = 10

interface CountdownProps {
  totalMs: number
  /** By `performance.now()`, which setting the clock does not move. The server alone closes the question. */
  endsAt: number
}

function Countdown({ totalMs, endsAt }: CountdownProps): ReactElement {
  const words = useStrings().question
  const [now, setNow] = useState(() => performance.now())
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), TICK_MS)
    return () => clearInterval(timer)
  }, [])

  const leftMs = Math.min(totalMs, Math.max(0, endsAt - now))
  const seconds = Math.ceil(leftMs / 1000)
  const minutes = Math.floor(seconds / 60)

  return (
    <div
      className={classNames(
        'stick-top-14 z-10 -mx-5 flex items-center gap-3 bg-night px-5 pb-1 short:stick-top-11',
        seconds <= URGENT_SECONDS ? 'text-bad' : 'text-glow',
      )}
    >
      <div className="h-1.5 flex-1 overflow-hidden rounded-full bg-raised">
        <div
          className="h-full rounded-full bg-current transition-[width] duration-200 ease-linear"
          style={{ width: `${(100 * leftMs) / totalMs}%` }}
        />
      </div>
      <p
        role="timer"
        aria-label={words.timeLeft}
        className="min-w-7 text-end font-display text-2xl font-medium tabular-nums short:text-xl"
      >
        {minutes > 0 ? `${minutes}:${String(seconds % 60).padStart(2, '0')}` : seconds}
      </p>
      <p aria-live="polite" className="sr-only">
        {seconds <= SPOKEN_SECONDS && words.soon(SPOKEN_SECONDS)}
      </p>
    </div>
  )
}
