import type { ReactElement } from 'react'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'

/** Fills the Results tab, and is mounted afresh on each visit. */
export function PastAudiences({ show }: DeskProps): ReactElement {
  return <h1 className="p-8 font-display text-3xl">{inReaderLanguage(show.title)}</h1>
}
