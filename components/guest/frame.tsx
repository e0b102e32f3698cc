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
    <div className="flex phone-page flex-col">
      <header className="stick-top-0 z-30 bg-night dimmed:pointer-events-none dimmed:bg-transparent">
        <div className="mx-auto flex min-h-14 max-w-md items-center justify-between gap-2 px-5 short:min-h-11">
          <span className="flex dimmed:invisible">
            <Wordmark />
          </span>
          {aside}
        </div>
      </header>
      <main className="mx-auto flex w-full max-w-md flex-1 flex-col px-5 wrap-anywhere">
        {children}
        <div className="fixed inset-0 -z-10 horizon [.fade-floor~&]:hidden" />
      </main>
    </div>
  )
}

/** A bar that stays under the thumb while the screen scrolls. */
export function BottomBar({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="stick-bottom z-10 -mx-5 mt-auto fade-floor px-5 pt-4 pb-safe">{children}</div>
  )
}
