import type { ReactElement } from 'react'
import { percent } from '@/components/presenter/format'

export function ProgressBar({ share, text }: { share: number; text: string }): ReactElement {
  return (
    <div className="flex flex-col gap-3">
      <p role="status">{text}</p>
      <div className="h-2 overflow-hidden rounded-full bg-night">
        <div
          className="h-full animate-pulse rounded-full bg-glow transition-[width]"
          style={{ width: percent(share) }}
        />
      </div>
    </div>
  )
}
