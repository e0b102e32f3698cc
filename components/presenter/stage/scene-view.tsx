import { CornerDownRight, Smartphone } from 'lucide-react'
import type { ReactElement } from 'react'
import { AskButton } from '@/components/presenter/ask-button'
import { LiveQuestion } from '@/components/presenter/question/live-question'
import { QuestionPreview } from '@/components/presenter/question/question-card'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { SceneOutline } from '@/lib/protocol/show-state'
import { Arrivals } from './arrivals'
import { Clocks } from './clocks'
import { JoinCard } from './join-card'
import { OnTheDome } from './on-the-dome'
import type { Position } from './position'

export function SceneView({ position, ...desk }: DeskProps & { position: Position }): ReactElement {
  const { show } = desk
  const { index, scene, upcoming, isOutsideQuestion } = position
  const notes = inReaderLanguage(scene?.notes ?? '')
  const text = inReaderLanguage(show.scene.text)

  return (
    <div className="@container flex min-h-0 min-w-0 flex-col wrap-anywhere [grid-area:scene] max-sm:order-first">
      <div className="px-5 pt-3 pb-2 xl:px-8 roomy:pt-5">
        <div className="flex h-8 items-baseline justify-between gap-4">
          <p className="eyebrow whitespace-nowrap text-muted">
            <span className="@max-md:sr-only">Scene </span>
            {index + 1} of {show.scenes.length}
          </p>
          <Clocks show={show} duration={scene?.duration ?? null} />
        </div>
        <h1 aria-live="polite" className="font-display text-2xl font-medium roomy:text-3xl">
          <bdi>{inReaderLanguage(show.scene.title)}</bdi>
        </h1>
      </div>
      <div
        key={show.scene.id}
        className="relative flex min-h-0 flex-1 animate-rise flex-col gap-3 overflow-y-auto px-5 pb-3 xl:px-8 roomy:gap-4"
      >
        {notes && <Notes text={notes} brief={show.question !== null} />}
        <OnTheDome {...desk} />
        {show.question ? (
          <LiveQuestion {...desk} question={show.question} isOutside={isOutsideQuestion} />
        ) : (
          <>
            {scene?.question && (
              <QuestionPreview question={scene.question} asked={scene.asked} {...desk} />
            )}
            {show.scene.lobby && show.joinUrl && <JoinCard joinUrl={show.joinUrl} />}
            {show.scene.lobby && <Arrivals show={show} />}
            {text && <PhoneText text={text} />}
          </>
        )}
      </div>
      <div className="ms-5 me-2 flex items-center justify-between gap-3 border-t border-line/70 py-0.5 xl:ms-8 xl:me-5 [&>button]:shrink-0">
        <Upcoming scene={upcoming} />
        <AskButton {...desk} />
      </div>
    </div>
  )
}

/** While a question is on show, the notes give way to its results and scroll by themselves. */
function Notes({ text, brief }: { text: string; brief: boolean }): ReactElement {
  return (
    <section
      aria-label="Notes"
      tabIndex={brief ? 0 : undefined}
      className={
        brief
          ? '-mb-3 min-h-14 overflow-y-auto mask-b-from-[calc(100%-1rem)] pb-3 roomy:text-lg'
          : 'xl:text-lg'
      }
    >
      <p dir="auto" className="max-w-3xl leading-relaxed whitespace-pre-line text-ink/85">
        {text}
      </p>
    </section>
  )
}

function PhoneText({ text }: { text: string }): ReactElement {
  return (
    <section className="flex items-center gap-4 rounded-3xl border border-line/70 px-5 py-4 text-muted">
      <Smartphone className="size-7 shrink-0" strokeWidth={1.25} />
      <div>
        <h2 className="eyebrow">On the phones</h2>
        <p dir="auto" className="mt-1 whitespace-pre-line">
          {text}
        </p>
      </div>
    </section>
  )
}

function Upcoming({ scene }: { scene: SceneOutline | undefined }): ReactElement {
  return (
    <p className="flex min-w-0 items-center gap-2.5 text-sm text-muted">
      <CornerDownRight className="size-4 shrink-0" />
      {scene ? (
        <span className="truncate">
          Coming up: <bdi className="font-medium text-ink">{inReaderLanguage(scene.title)}</bdi>
        </span>
      ) : (
        <span className="truncate">The last scene. Afterwards: Guests, New audience.</span>
      )}
    </p>
  )
}
