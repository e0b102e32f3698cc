import { useSyncExternalStore, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import { Switch } from '@/components/ui/switch'
import type { Speakers } from '@/lib/render/sound/speakers'

interface SoundSettingProps {
  speakers: Speakers
  on: boolean
  onSwitch: (on: boolean) => void
}

/** For the operator's panel, which the audience does not see. */
export function SoundSetting({ speakers, on, onSwitch }: SoundSettingProps): ReactElement {
  const output = useSyncExternalStore(speakers.changes.add, () => speakers.output)
  return (
    <>
      {output === 'blocked' && (
        <Notice tone="warning">
          This browser blocks sound. Click anywhere on this page, or press a letter key, to let it
          play.
        </Notice>
      )}
      <Switch label="Sound" hint="The dashboard has the volume." on={on} onSwitch={onSwitch} />
    </>
  )
}
