import type { Metadata } from 'next'
import type { ReactElement } from 'react'
import { AdminApp } from '@/components/admin/admin-app'

export const metadata: Metadata = { title: 'Admin' }

export default function AdminPage(): ReactElement {
  return <AdminApp />
}
