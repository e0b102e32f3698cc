import type { ReactElement } from 'react'
import { GuestApp } from '@/components/guest/guest-app'

interface JoinPageProps {
  params: Promise<{ code: string }>
}

export default async function JoinPage({ params }: JoinPageProps): Promise<ReactElement> {
  const { code } = await params
  return <GuestApp link={code} />
}
