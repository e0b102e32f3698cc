import '@fontsource-variable/inter'
import '@fontsource-variable/outfit'
import './operators.css'
import type { Metadata, Viewport } from 'next'
import type { ReactElement, ReactNode } from 'react'

export const metadata: Metadata = {
  title: { default: 'Kupol', template: '%s · Kupol' },
  description: 'Steer the show from your phone.',
}

export const viewport: Viewport = { themeColor: '#070b14', viewportFit: 'cover' }

export default function RootLayout({ children }: { children: ReactNode }): ReactElement {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  )
}
