// Leads from a show's problem, wherever the dashboard names it, to its field in the editor.
import { ArrowRight } from 'lucide-react'
import { createContext, use, type ReactElement, type ReactNode } from 'react'
import type { JsonPath } from '@/lib/authoring/values'
import { SHOW_ROUTES, ShowList, type ShowSummary } from '@/lib/protocol/show-library'
import { useFetched } from './use-fetched'
import type { PresenterProps } from './use-presenter'

export interface ShowField {
  show: string
  path: JsonPath
}

interface ProblemLinkTargets {
  /** What the library says of the show on stage. */
  onStage: ShowSummary | undefined
  open: (field: ShowField) => void
}

const LinksContext = createContext<ProblemLinkTargets>({ onStage: undefined, open: () => {} })

interface ProblemLinksProps extends PresenterProps {
  onOpen: ProblemLinkTargets['open']
  children: ReactNode
}

export function ProblemLinks(props: ProblemLinksProps): ReactElement {
  const { presenter, show, onOpen, children } = props
  const name = show.settings.show
  const revision = JSON.stringify([name, show.problems])
  const { data } = useFetched(presenter, SHOW_ROUTES.list, ShowList, revision)
  const onStage = data?.shows.find((summary) => summary.name === name)
  return <LinksContext value={{ onStage, open: onOpen }}>{children}</LinksContext>
}

interface ProblemTextProps {
  text: string
  /** The show that has the problem, if not the one on stage. */
  of?: ShowSummary | undefined
}

/** A link if the problem is in a field of a show that can be edited, and else plain text. */
export function ProblemText({ text, of }: ProblemTextProps): ReactNode {
  const { onStage, open } = use(LinksContext)
  const summary = of ?? onStage
  const finding = summary?.findings?.find((each) => each.text === text)
  if (!summary || summary.readOnly || !finding?.path.length) return text

  return (
    <button
      type="button"
      onClick={() => open({ show: summary.name, path: finding.path })}
      className="group/link -my-1.5 cursor-pointer rounded-md py-1.5 text-start"
    >
      <span className="me-2">{text}</span>{' '}
      <span className="inline-flex items-center gap-1 font-medium whitespace-nowrap text-glow underline-offset-4 group-hover/link:underline">
        Edit
        <ArrowRight className="size-3.5" />
      </span>
    </button>
  )
}

/** A show's problems in a presenter's words, and how many it has, listed or not. */
export function problemsIn(summary: ShowSummary): { texts: string[]; count: number } {
  const { problems, findings, problemCount = problems.length } = summary
  return { texts: findings?.map(({ text }) => text) ?? problems, count: problemCount }
}
