import type { ReactElement } from 'react'

/** An option's colour, which is the same on the dome. */
export function Swatch({ color }: { color: string }): ReactElement {
  return <span className="size-3 shrink-0 rounded-full" style={{ backgroundColor: color }} />
}
