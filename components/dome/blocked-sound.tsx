import { useSyncExternalStore, type ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import type { Speakers } from '@/lib/render/sound/speakers'

/** For the operator's panel, which the audience does not see. */
export function BlockedSound({ speakers }: { speakers: Speakers }): ReactNode {
  const output = useSyncExternalStore(speakers.changes.add, () => speakers.output)
  if (output !== 'blocked') return null
  return (
    <Notice tone="warning">
      This browser blocks sound. Click anywhere, or press a letter key.
    </Notice>
  )
}
