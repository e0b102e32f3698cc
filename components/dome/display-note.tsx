import { Monitor } from 'lucide-react'
import type { ReactElement } from 'react'

/** For the operator's panel, where the host's page has its sound. */
export function DisplayNote({ name }: { name: string | undefined }): ReactElement {
  return (
    <div className="flex items-center gap-3.5">
      <Monitor aria-hidden className="w-11 shrink-0 text-glow" />
      <p className="min-w-0 wrap-anywhere">
        <span className="block font-medium">
          This page is a display{name && ': '}
          <bdi>{name}</bdi>
        </span>
        <span className="text-muted">It follows the dome, and plays no sound.</span>
      </p>
    </div>
  )
}
