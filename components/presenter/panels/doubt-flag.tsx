import { Flag } from 'lucide-react'
import type { ReactElement } from 'react'

const WARNING = 'The word filter is unsure of this'

/** Marks a name, a word or a question that the presenter should read twice. */
export function DoubtFlag(): ReactElement {
  return (
    <span
      role="img"
      aria-label={WARNING}
      title={WARNING}
      className="me-1.5 inline-flex shrink-0 align-[-0.125em] text-bad"
    >
      <Flag className="size-3.5 fill-current" />
    </span>
  )
}
