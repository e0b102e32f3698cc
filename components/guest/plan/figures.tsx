import { Droplets, House, Sun, TramFront, Trees, Volume2, type LucideIcon } from 'lucide-react'
import { useContext, type ReactElement } from 'react'
import { LanguageContext } from '@/components/guest/language/use-strings'
import type { GuestSession } from '@/components/guest/state/use-guest'
import { classNames } from '@/components/ui/class-names'
import {
  describeImpact,
  estimateIn,
  figuresOnShow,
  type ImpactWording,
} from '@/lib/protocol/impact-text'
import type { ImpactName } from '@/lib/protocol/impacts'
import { usePlanWords } from './words'

const ICONS: Record<ImpactName, LucideIcon> = {
  homes: House,
  sun: Sun,
  walk: TramFront,
  green: Trees,
  noise: Volume2,
  flood: Droplets,
}

const TONES = { better: 'text-good', worse: 'text-bad', same: 'text-muted' }

export interface FiguresProps {
  guest: GuestSession
  /** What an open question has under them. They are then brief, and leave it the room that it needs. */
  above?: keyof typeof BRIEF
}

/** How many figures there is room for, and the screens that are too low for any. */
const BRIEF = {
  controls: { most: 2, hiddenOn: 'tiny:hidden' },
  map: { most: 1, hiddenOn: 'short:hidden' },
}

export function FigureList({ guest: { show, own }, above }: FiguresProps): ReactElement | null {
  const language = useContext(LanguageContext)
  const words = usePlanWords()
  const brief = above && BRIEF[above]
  const figures = show ? figuresOnShow(show, language).slice(0, brief?.most) : []
  if (figures.length === 0) return null

  /** The guest's own piece by itself, once the room's choice is there to set it beside. */
  function aloneIn(name: ImpactName): ImpactWording | undefined {
    const question = show?.question
    const effect =
      question?.effect?.[name] && own?.piece?.round === question.round && own.piece.effect
    return effect && effect[name] ? describeImpact(name, effect[name], language) : undefined
  }

  return (
    <ul
      aria-label={words.figures}
      aria-busy={show?.impactsPending}
      className={classNames(
        'w-full animate-fade divide-y divide-line rounded-2xl border border-line bg-panel/70 text-start',
        brief && `mt-1 ${brief.hiddenOn}`,
      )}
    >
      {figures.map((figure) => (
        <li key={figure.name} className={brief ? 'px-3.5 py-2' : 'grid gap-1.5 p-4 short:py-3'}>
          {brief ? (
            <BriefFigure figure={figure} />
          ) : (
            <Figure figure={figure} alone={aloneIn(figure.name)} />
          )}
        </li>
      ))}
    </ul>
  )
}

function Title({ figure: { name, title } }: { figure: ImpactWording }): ReactElement {
  const Icon = ICONS[name]
  return (
    <p className="flex flex-wrap items-center gap-x-2 text-sm font-medium text-ink/85">
      <Icon className="size-4 shrink-0 text-glow" />
      {title}
      <span className="ms-auto text-xs font-normal text-muted">
        {estimateIn(useContext(LanguageContext))}
      </span>
    </p>
  )
}

/** How things now stand, since that is what a slider moves. */
function BriefFigure({ figure }: { figure: ImpactWording }): ReactElement {
  const { name, now, change, verdict } = figure
  const { sentence } = describeImpact(name, { before: now, now }, useContext(LanguageContext))
  return (
    <>
      <Title figure={figure} />
      <p className="mt-0.5 flex justify-between gap-2 text-xs text-muted tabular-nums">
        {sentence}
        {verdict !== 'same' && (
          <span className={classNames('shrink-0 font-semibold', TONES[verdict])}>{change}</span>
        )}
      </p>
    </>
  )
}

function Figure({ figure, alone }: { figure: ImpactWording; alone?: ImpactWording }): ReactElement {
  const words = usePlanWords()
  const { now, change, was, sentence, verdict } = figure
  const largest = Math.max(sizeOf(figure), alone ? sizeOf(alone) : 0)
  return (
    <>
      <Title figure={figure} />
      {!alone && (
        <p className="flex flex-wrap items-baseline gap-x-2.5 tabular-nums">
          <span
            className={classNames(
              'font-display text-4xl font-medium short:text-3xl',
              verdict !== 'same' && TONES[verdict],
            )}
          >
            {verdict === 'same' ? figure.format(now) : change}
          </span>
          {verdict !== 'same' && <span className="text-sm text-muted">{was}</span>}
        </p>
      )}
      <p className="text-sm text-pretty text-muted">{sentence}</p>
      {alone && (
        <dl className="mt-1 grid gap-2">
          <Bar label={words.together} figure={figure} largest={largest} />
          <Bar label={words.alone} figure={alone} largest={largest} />
        </dl>
      )}
    </>
  )
}

const sizeOf = ({ before, now }: ImpactWording): number => Math.abs(now - before)

function Bar(props: { label: string; figure: ImpactWording; largest: number }): ReactElement {
  const { label, figure, largest } = props
  const tone = TONES[figure.verdict]
  return (
    <div className="flex flex-wrap items-baseline justify-between gap-x-3 gap-y-1">
      <dt className="text-sm">{label}</dt>
      <dd
        className={classNames(
          'tabular-nums',
          tone,
          figure.verdict === 'same' ? 'text-sm' : 'font-display text-xl leading-none font-medium',
        )}
      >
        {figure.change}
      </dd>
      <dd aria-hidden className={classNames('h-1.5 w-full rounded-full bg-raised', tone)}>
        <div
          style={{ width: `${(100 * sizeOf(figure)) / (largest || 1)}%` }}
          className="h-full origin-left animate-grow rounded-full bg-current"
        />
      </dd>
    </div>
  )
}
