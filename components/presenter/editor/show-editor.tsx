import type { ReactElement } from 'react'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'

/** Fills the Edit tab, and stays mounted behind the other tabs so that a draft is kept. */
export function ShowEditor({ show }: DeskProps): ReactElement {
  return <h1 className="p-8 font-display text-3xl">{inReaderLanguage(show.title)}</h1>
}
