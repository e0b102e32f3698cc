import { useState, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { ResultScreen } from '@/components/guest/result/result-screen'
import { isFor } from '@/components/guest/state/ballot'
import { useBackButton } from '@/components/guest/state/history'
import type { Guest } from '@/components/guest/state/use-guest'
import { Button } from '@/components/ui/button'
import { Dock } from './dock'
import { LegendCard } from '@/components/ui/legend-card'
import { PostsScreen } from './posts-screen'
import { Veil } from './veil'
import { SceneScreen, WelcomeScreen } from './waiting-screens'

const IDLE_MS = 8000
/** For screens with more to read. */
const READING_MS = 15_000

export interface InterludeProps {
  guest: Guest
  typedName: string
  onLeave: () => void
  onInstall?: () => void
}

/** The phone while there is nothing to answer. */
export function Interlude({ guest, typedName, onLeave, onInstall }: InterludeProps): ReactElement {
  const words = useStrings().waiting
  const [asking, setAsking] = useState(false)
  const { show, own, ballot } = guest

  useBackButton(asking && Boolean(show?.posts), () => setAsking(false))

  if (asking && show?.posts) {
    return (
      <>
        <PostsScreen posts={show.posts} guest={guest} onBack={() => setAsking(false)} />
        <Veil key="posts" afterMs={READING_MS} />
      </>
    )
  }

  const question = show?.question
  const dock = show && <Dock guest={guest} show={show} onAsk={() => setAsking(true)} />
  if (question) {
    const answer = isFor(ballot.counted, question) ? ballot.counted.value : null
    const stage = `${question.round} ${question.revealed}`
    return (
      <>
        <ResultScreen key={stage} question={question} answer={answer} own={own} />
        {question.revealed && show.legend && <LegendCard legend={show.legend} />}
        {dock}
        <Veil key={`veil ${stage}`} afterMs={question.revealed ? READING_MS : IDLE_MS} />
      </>
    )
  }

  const inLobby = !show || show.scene.lobby
  return (
    <>
      {inLobby ? (
        <WelcomeScreen show={show} name={own?.name ?? typedName} />
      ) : (
        <SceneScreen key={show.scene.id} show={show} />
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
      {dock}
      <Veil key="scene" afterMs={IDLE_MS} />
    </>
  )
}
