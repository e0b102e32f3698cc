import type { ReactElement } from 'react'

export function Key({ children }: { children: string }): ReactElement {
  return (
    <kbd className="me-0.5 rounded-md border border-line px-1.5 py-0.5 font-sans">{children}</kbd>
  )
}
