import '@/components/ui/world-fonts'
import type { Metadata } from 'next'
import type { ReactElement } from 'react'
import { DomePage } from '@/components/dome/dome-page'

export const metadata: Metadata = { title: 'Dome' }

export default function Page(): ReactElement {
  return <DomePage />
}
