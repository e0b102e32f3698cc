import type { ReactElement } from 'react'
import { GuestApp } from '@/components/guest/guest-app'

export default function HomePage(): ReactElement {
  return <GuestApp />
}
