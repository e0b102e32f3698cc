import { ChevronsUp } from 'lucide-react'
import { useState, type ReactElement, type ReactNode } from 'react'
import { Headline, type ResultProps } from '@/components/guest/kinds/kind'
import { phoneKind } from '@/components/guest/kinds/table'
import { useStrings } from '@/components/guest/language/use-strings'
import { Figures } from '@/components/guest/later'
import { isFor } from '@/components/guest/state/ballot'
import { useBackButton } from '@/components/guest/state/history'
import type { GuestSession } from '@/components/guest/state/use-guest'
import { Button } from '@/components/ui/button'
import { DomeArt } from '@/components/ui/dome-art'
import { LegendCard } from '@/components/ui/legend-card'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { GuestShowState } from '@/lib/protocol/guest-state'
import type { QuestionKind } from '@/lib/protocol/question'
import { IdleDimmer } from './idle-dimmer'
import { PostsScreen } from './posts-screen'
import { ReactionBar } from './reaction-bar'

const IDLE_MS = 8000
/** For screens with more to read. */
const READING_MS = 15_000

export interface ShowScreenProps {
  guest: GuestSession
  typedName: string
  onLeave: () => void
  onInstall?: () => void
}

/** The phone while there is nothing to answer. */
export function BetweenQuestions(props: ShowScreenProps): ReactElement {
  const { guest, typedName, onLeave, onInstall } = props
  const words = useStrings().waiting
  const [asking, setAsking] = useState(false)
  const { show, own, footprints, ballot } = guest

  useBackButton(asking && Boolean(show?.posts), () => setAsking(false))

  if (asking && show?.posts) {
    return (
      <>
        <PostsScreen posts={show.posts} guest={guest} onBack={() => setAsking(false)} />
        <IdleDimmer key="posts" afterMs={READING_MS} />
      </>
    )
  }

  const question = show?.question
  const figures = <Figures guest={guest} />
  const reactionBar = show && (
    <ReactionBar guest={guest} show={show} onAsk={() => setAsking(true)} />
  )
  if (question) {
    const answer = isFor(ballot.counted, question) ? ballot.counted.value : null
    const stage = `${question.round} ${question.revealed}`
    return (
      <>
        <ResultScreen
          key={stage}
          question={question}
          answer={answer}
          own={own}
          footprints={footprints}
        >
          {figures}
        </ResultScreen>
        {question.revealed && show.legend && <LegendCard legend={show.legend} />}
        {reactionBar}
        <IdleDimmer key={`veil ${stage}`} afterMs={question.revealed ? READING_MS : IDLE_MS} />
      </>
    )
  }

  const inLobby = !show || show.scene.lobby
  return (
    <>
      {inLobby ? (
        <WelcomeScreen show={show} name={own?.name ?? typedName}>
          {figures}
        </WelcomeScreen>
      ) : (
        <SceneScreen key={show.scene.id} show={show}>
          {figures}
        </SceneScreen>
      )}
      <div className="flex flex-wrap justify-center">
        <Button tone="quiet" onClick={onLeave}>
          {words.leave}
        </Button>
        {inLobby && onInstall && (
          <Button tone="quiet" onClick={onInstall}>
            {words.install}
          </Button>
        )}
      </div>
      {reactionBar}
      <IdleDimmer key="scene" afterMs={show?.scene.impacts?.length ? READING_MS : IDLE_MS} />
    </>
  )
}

interface WelcomeScreenProps {
  show: GuestShowState | null
  name: string
  children: ReactNode
}

function WelcomeScreen({ show, name, children }: WelcomeScreenProps): ReactElement {
  const words = useStrings().waiting
  const text = show && inReaderLanguage(show.scene.text)
  return (
    <div className="flex flex-1 animate-rise flex-col items-center justify-center gap-3 py-3 text-center short:gap-2">
      <DomeArt className="mb-4 w-60 short:mb-1 short:w-36" />
      {show && (
        <p dir="auto" className="eyebrow text-muted">
          {inReaderLanguage(show.title)}
        </p>
      )}
      <ScreenHeading className="text-3xl short:text-2xl">
        {words.welcome} <bdi className="text-glow">{name}</bdi>
      </ScreenHeading>
      <p dir="auto" className="text-balance text-muted">
        {text || words.ready}
      </p>
      {show && (
        <p className="mt-2 rounded-full border border-line px-4 py-1.5 text-sm text-muted tabular-nums">
          {words.company(show.guests)}
        </p>
      )}
      {children}
    </div>
  )
}

function SceneScreen(props: { show: GuestShowState; children: ReactNode }): ReactElement {
  const { scene, legend } = props.show
  return (
    <LookUp title={inReaderLanguage(scene.title)}>
      <p dir="auto" className="leading-relaxed text-pretty whitespace-pre-line text-muted">
        {inReaderLanguage(scene.text)}
      </p>
      {props.children}
      {legend && <LegendCard legend={legend} />}
    </LookUp>
  )
}

interface ResultScreenProps extends Omit<ResultProps<QuestionKind>, 'wasAbsent'> {
  /** Goes under a result that is revealed. */
  children: ReactNode
}

function ResultScreen({ children, ...props }: ResultScreenProps): ReactElement {
  const { result, question: asking } = useStrings()
  const { question, answer, own } = props
  const wasAbsent = answer === null && question.round < (own?.firstRound ?? -Infinity)
  const { Result, hasResultWithoutAnswers } = phoneKind(question.kind)

  if (!question.revealed) {
    const silence = wasAbsent ? result.joinedAfter : result.unanswered
    return (
      <LookUp title={result.coming}>
        <p className={answer === null ? 'text-muted' : 'text-good'}>
          {answer === null ? silence : asking.counted}
        </p>
      </LookUp>
    )
  }
  return (
    <div className="flex flex-1 animate-rise flex-col justify-center gap-5 py-4 short:gap-3 short:py-2">
      {question.answered > 0 || hasResultWithoutAnswers ? (
        <Result {...props} wasAbsent={wasAbsent} />
      ) : (
        <Headline eyebrow={result.closed} title={result.noAnswers} prompt={question.prompt} />
      )}
      {children}
      {question.answered > 0 && (
        <p className="text-center text-sm text-muted">{result.total(question.answered)}</p>
      )}
    </div>
  )
}

/** Quiet on purpose: the show is overhead, and a hundred lit phones would wash it out. */
function LookUp({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="flex flex-1 animate-rise flex-col items-center justify-center gap-3 py-4 text-center">
      <p className="mb-4 flex flex-col items-center gap-2 eyebrow text-glow/80 short:mb-0">
        <ChevronsUp className="size-9 animate-lift" strokeWidth={1.25} />
        {useStrings().waiting.lookUp}
      </p>
      <ScreenHeading className="text-3xl text-ink/85 short:text-2xl">{title}</ScreenHeading>
      {children}
    </div>
  )
}
