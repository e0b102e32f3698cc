import type { ReactElement } from 'react'
import { NotFoundScreen } from '@/components/guest/not-found-screen'

export default function NotFound(): ReactElement {
  return <NotFoundScreen />
}
