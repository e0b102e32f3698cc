// The figures of impacts, in the words and the rounding that the audience sees.
import type { ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import { describeImpact, type ImpactWording } from '@/lib/protocol/impact-text'
import { IMPACT_NAMES, type ImpactFigure, type ImpactName } from '@/lib/protocol/impacts'
import { IMPACT_KINDS, impactTitle } from './impact-kinds'

type SomeFigures = Partial<Record<string, ImpactFigure | null>>

const VERDICTS = { better: 'text-good', worse: 'text-bad', same: 'text-muted' }

/** Leaves out those that there is no figure for. */
function wordingsOf(figures: SomeFigures | undefined, language = 'en'): ImpactWording[] {
  return Object.entries(figures ?? {}).flatMap(([key, figure]) => {
    const name = IMPACT_NAMES.find((known) => known === key)
    return name && figure ? describeImpact(name, figure, language) : []
  })
}

interface FigureTableProps {
  figures: SomeFigures | undefined
  /** Why a figure is missing. */
  reasons?: Partial<Record<ImpactName, string>> | undefined
  isPending?: boolean | undefined
  /** A button at the end of each row that has a figure. */
  action?: (name: ImpactName) => ReactNode
}

/** All six, without the plan and with it. */
export function FigureTable(props: FigureTableProps): ReactElement {
  const { figures, reasons, isPending, action } = props
  return (
    <table aria-label="Figures" className="w-full text-sm tabular-nums">
      <thead className="text-xs text-muted">
        <tr className="*:pb-1 *:font-normal">
          <th className="text-start">{isPending ? 'Estimates, updating…' : 'Estimates'}</th>
          <th className="text-end">Before</th>
          <th className="text-end">Now</th>
          {action && <td />}
        </tr>
      </thead>
      <tbody>
        {IMPACT_NAMES.map((name) => {
          const figure = figures?.[name]
          const { Icon, counts } = IMPACT_KINDS[name]
          const absence = reasons?.[name] ?? (isPending ? 'Being worked out…' : 'No figure.')
          return (
            <tr key={name} className="border-t border-line/70">
              <th scope="row" colSpan={figure ? 1 : action ? 4 : 3} className="py-1.5 text-start">
                <span className="flex items-center gap-2.5">
                  <Icon className="size-4.5 shrink-0 text-muted" />
                  <span className="font-medium">
                    {impactTitle(name)}
                    <span className="block text-xs font-normal text-muted">
                      {figure ? counts : absence}
                    </span>
                  </span>
                </span>
              </th>
              {figure && <FigureCells wording={describeImpact(name, figure, 'en')} />}
              {figure && action && <td className="w-9 ps-1">{action(name)}</td>}
            </tr>
          )
        })}
      </tbody>
    </table>
  )
}

function FigureCells({ wording }: { wording: ImpactWording }): ReactElement {
  const { before, now, change, verdict } = wording
  return (
    <>
      <td className="ps-2 text-end text-muted">{wording.format(before)}</td>
      <td className="ps-3 text-end font-medium">
        {wording.format(now)}
        {verdict !== 'same' && (
          <span className={classNames('block text-xs', VERDICTS[verdict])}>{change}</span>
        )}
      </td>
    </>
  )
}

interface FigureSentencesProps {
  title: string
  wordings: ImpactWording[]
  className?: string
}

/** Sentences that a presenter can read out. */
export function FigureSentences(props: FigureSentencesProps): ReactElement | null {
  const { title, wordings, className } = props
  if (wordings.length === 0) return null
  return (
    <section aria-label={title} className={className}>
      <p className="mb-1.5 text-xs text-muted">
        <span className="eyebrow">{title}</span> · estimates
      </p>
      <ul className="flex flex-col gap-1.5">
        {wordings.map(({ name, sentence, verdict, was }) => {
          const { Icon } = IMPACT_KINDS[name]
          return (
            <li key={name} className="flex gap-2.5">
              <Icon className={classNames('mt-0.75 size-4.5 shrink-0', VERDICTS[verdict])} />
              <span>
                {sentence}{' '}
                {verdict !== 'same' && (
                  <span className="text-sm whitespace-nowrap text-muted">({was})</span>
                )}
              </span>
            </li>
          )
        })}
      </ul>
    </section>
  )
}

/** What a question's result did, once that is known. */
export function QuestionEffect({ effect }: { effect: SomeFigures | undefined }): ReactElement {
  return (
    <FigureSentences
      title="What it changed"
      wordings={wordingsOf(effect, navigator.language)}
      className="mt-3 border-t border-line/70 pt-3"
    />
  )
}

/** What the plan has changed, small enough to keep in sight while building. */
export function FigureChanges({ figures }: { figures: SomeFigures | undefined }): ReactElement {
  const changed = wordingsOf(figures).filter(({ verdict }) => verdict !== 'same')
  return (
    <ul aria-label="Estimated changes" className="flex flex-wrap gap-1 text-xs empty:hidden">
      {changed.map(({ name, title, change, verdict, sentence }) => (
        <li
          key={name}
          title={sentence}
          className="rounded-full bg-raised/70 px-2.5 py-1 text-muted"
        >
          {title}{' '}
          <span className={classNames('font-medium tabular-nums', VERDICTS[verdict])}>
            ≈ {change}
          </span>
        </li>
      ))}
    </ul>
  )
}
