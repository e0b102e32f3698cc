import type { ReactElement } from 'react'
import { PlanLoading, usePlanViews } from '@/components/guest/plan-loader'
import type { AnswerProps, PhoneKind, ResultProps } from './kind'

export const build: PhoneKind<'build'> = { Answer, Result, fillsScreen: true }

function Answer(props: AnswerProps<'build'>): ReactElement {
  const views = usePlanViews()
  return views ? <views.BuildAnswer {...props} /> : <PlanLoading />
}

function Result(props: ResultProps<'build'>): ReactElement {
  const views = usePlanViews()
  return views ? <views.BuildResult {...props} /> : <PlanLoading />
}
