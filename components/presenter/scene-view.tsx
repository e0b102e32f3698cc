import { CornerDownRight, Smartphone } from 'lucide-react'
import type { ReactElement } from 'react'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { PresenterShowState, SceneOutline } from '@/lib/protocol/show-state'
import { JoinCard } from './join-card'
import type { Position } from './position'
import { LiveVote, VotePreview } from './vote-card'

interface SceneViewProps {
  show: PresenterShowState
  position: Position
}

export function SceneView({ show, position }: SceneViewProps): ReactElement {
  const { index, scene, upcoming, isOutsideQuestion } = position
  const notes = inReaderLanguage(scene?.notes ?? '')
  const text = inReaderLanguage(show.scene.text)

  return (
    <main className="col-span-2 flex min-h-0 min-w-0 flex-col wrap-anywhere lg:col-span-1">
      <div aria-live="polite" aria-atomic className="px-6 pt-6 pb-3 xl:px-10 xl:pt-8">
        <p className="eyebrow text-muted">
          Scene {index + 1} of {show.scenes.length}
        </p>
        <h1 className="mt-1.5 font-display text-3xl font-medium xl:text-4xl">
          <bdi>{inReaderLanguage(show.scene.title)}</bdi>
        </h1>
      </div>
      <div
        key={show.scene.id}
        className="flex flex-1 animate-rise flex-col gap-5 overflow-y-auto px-6 pb-5 xl:gap-6 xl:px-10"
      >
        {notes && (
          <section aria-label="Notes">
            <p
              dir="auto"
              className="max-w-3xl leading-relaxed whitespace-pre-line text-ink/85 xl:text-xl"
            >
              {notes}
            </p>
          </section>
        )}
        {show.question && (
          <LiveVote question={show.question} guests={show.guests} isOutside={isOutsideQuestion} />
        )}
        {!show.question && scene?.question && <VotePreview question={scene.question} />}
        {!show.question && show.scene.lobby && show.joinUrl && <JoinCard joinUrl={show.joinUrl} />}
        {!show.question && text && <PhoneText text={text} />}
      </div>
      <Upcoming scene={upcoming} />
    </main>
  )
}

function PhoneText({ text }: { text: string }): ReactElement {
  return (
    <section className="flex items-center gap-4 rounded-3xl border border-line/70 p-5 text-muted xl:px-7">
      <Smartphone className="size-7 shrink-0" strokeWidth={1.25} />
      <div>
        <h2 className="eyebrow">On the phones</h2>
        <p dir="auto" className="mt-1 whitespace-pre-line xl:text-lg">
          {text}
        </p>
      </div>
    </section>
  )
}

function Upcoming({ scene }: { scene: SceneOutline | undefined }): ReactElement {
  return (
    <p className="mx-6 flex items-center gap-2.5 border-t border-line/70 py-3.5 text-sm text-muted xl:mx-10 xl:text-base">
      <CornerDownRight className="size-4 shrink-0" />
      {scene ? (
        <span className="truncate">
          Coming up: <bdi className="font-medium text-ink">{inReaderLanguage(scene.title)}</bdi>
          {scene.question && ', with a vote'}
        </span>
      ) : (
        'This is the last scene. End the show when the audience leaves.'
      )}
    </p>
  )
}
