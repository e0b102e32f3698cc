import '@/components/ui/world-fonts'
import type { Metadata } from 'next'
import type { ReactElement } from 'react'
import { PresenterApp } from '@/components/presenter/presenter-app'

export const metadata: Metadata = { title: 'Presenter' }

export default function PresenterPage(): ReactElement {
  return <PresenterApp />
}
