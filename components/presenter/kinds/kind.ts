import type { LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import type { SelectChoice } from '@/components/presenter/editor/form/fields'
import type { Binding } from '@/components/presenter/editor/form/form'
import type { Presenter, PresenterProps } from '@/components/presenter/use-presenter'
import type { DraftOf } from '@/lib/authoring/draft'
import type { Layer } from '@/lib/protocol/layer'
import type { QuestionKind, QuestionOf } from '@/lib/protocol/question'
import type { OptionView, QuestionViewOf } from '@/lib/protocol/question-view'

/** What a kind of question must provide in the dashboard. Its defaults are in lib/authoring/kinds.ts. */
export interface DashboardKind<Kind extends QuestionKind> {
  name: string
  Icon: LucideIcon
  /** A sentence for somebody who is picking a kind. */
  about: string
  /** What guests will do, shown before the question is opened. */
  preview: (question: QuestionOf<Kind>) => string
  LiveResults: (props: LiveResultsProps<Kind>) => ReactElement
  PastResults: (props: PastResultsProps<Kind>) => ReactElement
  /** For a kind that can tie: the options in the lead. */
  leaders?: (question: QuestionViewOf<Kind>) => OptionView[]
  /** What is lost by closing the question before anybody has answered. */
  closingWarning?: string
  /** For a kind in which one option is the correct one. */
  correct?: {
    of: (question: DraftOf<Kind>) => string
    set: (question: DraftOf<Kind>, option: string) => DraftOf<Kind>
  }
  /** For a question asked on the spot, a button fills in "Yes" and "No" as the options. */
  offersYesAndNo?: boolean
  /** Without `impacts`, it shows the figures that suit it. */
  hasUsualImpacts?: boolean
  /** The editor's fields under the prompt and the options. */
  Fields?: (props: KindFieldsProps<Kind> & Movables) => ReactElement
  /** The editor's settings beside the time limit. */
  Settings?: (props: KindFieldsProps<Kind>) => ReactElement
  /** The editor's switches above "Hide the results". */
  Switches?: (props: KindFieldsProps<Kind>) => ReactElement
}

export interface LiveResultsProps<Kind extends QuestionKind> extends PresenterProps {
  question: QuestionViewOf<Kind>
}

export interface PastResultsProps<Kind extends QuestionKind> {
  question: QuestionViewOf<Kind>
  /** The question was asked over the city that is on show now. */
  sameCity: boolean
  presenter: Presenter
}

/** What a slider can move. */
export interface Movables {
  layers: Layer[]
  changes: SelectChoice[]
}

export interface KindFieldsProps<Kind extends QuestionKind> {
  question: Binding<DraftOf<Kind>>
}
