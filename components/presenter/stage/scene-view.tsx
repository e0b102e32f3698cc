import {
  CornerDownRight,
  Joystick,
  MessageSquareQuote,
  Smartphone,
  type LucideIcon,
} from 'lucide-react'
import { useMemo, type ReactElement, type ReactNode } from 'react'
import { encode } from 'uqr'
import { AskButton } from '@/components/presenter/editor/ask-dialog'
import { CompareSwitch } from '@/components/presenter/plan/compare-switch'
import { FigureSentences } from '@/components/presenter/plan/figures'
import { describeLacks } from '@/components/presenter/plan/impact-kinds'
import { LiveQuestion } from '@/components/presenter/question/live-question'
import { QuestionPreview } from '@/components/presenter/question/question-card'
import { NarrationProgress } from '@/components/presenter/sound/now-playing'
import { canCommand, type PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { figuresOnShow } from '@/lib/protocol/impact-text'
import type { PresenterShowState, SceneOutline } from '@/lib/protocol/show-state'
import { Clocks } from './clocks'
import type { Position } from './position'

export function SceneView({
  position,
  ...common
}: PresenterProps & { position: Position }): ReactElement {
  const { show, presenter } = common
  const { index, scene, upcoming, isOutsideQuestion } = position
  const notes = inReaderLanguage(scene?.notes ?? '')
  const { plan = [], before = false } = presenter.picture ?? {}
  const text = inReaderLanguage(show.scene.text)
  // A question's card has its own effect, which takes the place of the scene's figures.
  const figures = !show.question?.effect && (
    <FigureSentences
      title="On the dome"
      wordings={figuresOnShow({ ...show, question: null }, navigator.language)}
      className="rounded-3xl border border-line/70 px-5 py-4"
    />
  )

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
        {scene?.lacks?.length ? (
          <Notice tone="calm">
            {describeLacks(scene.lacks)} The story passes over this scene.
          </Notice>
        ) : null}
        <NarrationProgress show={show} />
        <OnTheDome {...common} />
        {show.question ? (
          <>
            <LiveQuestion {...common} question={show.question} isOutside={isOutsideQuestion} />
            {figures}
          </>
        ) : (
          <>
            {scene?.question && (
              <QuestionPreview question={scene.question} asked={scene.asked} {...common} />
            )}
            {figures}
            {show.scene.lobby && show.joinUrl && <JoinCard joinUrl={show.joinUrl} />}
            {show.scene.lobby && <Arrivals show={show} />}
            {text && <PhoneText text={text} />}
          </>
        )}
      </div>
      <div className="ms-5 me-2 flex items-center justify-between gap-3 border-t border-line/70 py-0.5 xl:ms-8 xl:me-5 [&>button]:shrink-0">
        <Upcoming scene={upcoming} />
        {(plan.length > 0 || before) && (
          <CompareSwitch
            before={before}
            disabled={!canCommand(presenter)}
            onSwitch={(before) => presenter.send({ type: 'CompareRequest', before })}
          />
        )}
        <AskButton {...common} />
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
    <p className="flex min-w-0 flex-1 items-center gap-2.5 text-sm text-muted">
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

/** What guests have on the dome, so that it is not forgotten there. */
function OnTheDome({
  presenter: { command },
  show: { featured, steering },
}: PresenterProps): ReactElement {
  return (
    <>
      {featured && (
        <Reminder
          icon={MessageSquareQuote}
          action="Take it down"
          onAct={() => command({ action: 'feature', post: null })}
        >
          On the dome: <bdi className="text-ink">{featured.text}</bdi>
        </Reminder>
      )}
      {steering && (
        <Reminder
          icon={Joystick}
          action="Take it back"
          onAct={() => command({ action: 'steer', user: null })}
        >
          <bdi className="text-ink">{steering.name}</bdi> has the marker
        </Reminder>
      )}
    </>
  )
}

interface ReminderProps {
  icon: LucideIcon
  action: string
  onAct: () => void
  children: ReactNode
}

function Reminder({ icon: Icon, action, onAct, children }: ReminderProps): ReactElement {
  return (
    <div className="flex items-center gap-3 rounded-2xl border border-line bg-panel ps-4">
      <Icon className="size-4.5 shrink-0 text-glow" />
      <p className="min-w-0 flex-1 py-2 text-sm text-muted">{children}</p>
      <Button tone="quiet" onClick={onAct} className="shrink-0">
        {action}
      </Button>
    </div>
  )
}

const QUIET_ZONE = 3

/** The dome's QR code, for trying it before the doors open and for showing to a latecomer. */
function JoinCard({ joinUrl }: { joinUrl: string }): ReactElement {
  const { size, path } = useMemo(() => drawQr(joinUrl), [joinUrl])

  return (
    <section className="flex items-center gap-6 rounded-3xl border border-line bg-panel p-5 max-sm:flex-col">
      <svg
        role="img"
        aria-label="QR code for joining"
        viewBox={`0 0 ${size} ${size}`}
        shapeRendering="crispEdges"
        className="size-36 shrink-0 rounded-xl bg-muted fill-night"
      >
        <path d={path} />
      </svg>
      <div>
        <h2 className="font-display text-xl font-medium">The doors are open</h2>
        <p className="mt-2 text-muted">
          Guests scan this on the dome, or go to{' '}
          <span className="text-ink">{new URL(joinUrl).host}</span> and type the code.
        </p>
      </div>
    </section>
  )
}

function drawQr(text: string): { size: number; path: string } {
  const { size, data } = encode(text, { border: QUIET_ZONE })
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')))
  return { size, path: squares.join('') }
}

const MOST_LISTED = 12

/** The names that have just appeared on the dome. */
function Arrivals({ show: { roster, guests } }: { show: PresenterShowState }): ReactElement {
  const latest = roster.slice(-MOST_LISTED).toReversed()
  const unlisted = guests - latest.length

  return (
    <ul aria-label="Latest arrivals" className="flex flex-wrap gap-1.5 text-sm empty:hidden">
      {latest.map(({ user, name }) => (
        <li
          key={user}
          dir="auto"
          className="max-w-full animate-rise truncate rounded-full bg-panel px-3 py-1 text-ink/80"
        >
          {name}
        </li>
      ))}
      {unlisted > 0 && <li className="px-2 py-1 text-muted">and {unlisted} more</li>}
    </ul>
  )
}
