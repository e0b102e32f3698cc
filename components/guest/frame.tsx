import type { ReactElement, ReactNode } from 'react'
import { Wordmark } from '@/components/ui/mark'

interface FrameProps {
  /** Sits across from the mark. */
  aside?: ReactNode
  children: ReactNode
}

/** What every phone screen shares. The header stays put, so the connection is always in sight. */
export function Frame({ aside, children }: FrameProps): ReactElement {
  return (
    <div className="flex min-h-dvh flex-col horizon has-[.fade-floor]:bg-none">
      <header className="sticky top-0 z-10 bg-night">
        <div className="mx-auto flex h-14 max-w-md items-center justify-between px-5">
          <Wordmark />
          {aside}
        </div>
      </header>
      <main className="mx-auto flex w-full max-w-md flex-1 flex-col px-5 wrap-anywhere">
        {children}
      </main>
    </div>
  )
}
