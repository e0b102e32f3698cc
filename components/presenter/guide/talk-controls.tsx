import { Mic } from 'lucide-react'
import { useEffect, useSyncExternalStore, type KeyboardEvent, type ReactElement } from 'react'
import { buttonClasses } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { Notice } from '@/components/ui/notice'
import { Switch } from '@/components/ui/switch'
import { hasMicrophone } from './microphone'
import type { Talk } from './talk'

const isPress = ({ key }: KeyboardEvent): boolean => key === ' ' || key === 'Enter'

/** The two ways to speak to the guide. */
export function TalkControls({ talk }: { talk: Talk }): ReactElement {
  const { mode, level, problem } = useSyncExternalStore(talk.subscribe, talk.getState)
  const hold = (): void => void (mode ?? talk.start('held'))
  const release = (): void => void (mode === 'held' && talk.stop())
  // The release would never be seen.
  useEffect(() => () => void (talk.getState().mode === 'held' && talk.stop()), [talk])

  if (!hasMicrophone()) {
    return (
      <p className="text-sm text-muted">
        To speak to the guide, open the dashboard on localhost or over https. Typing works here.
      </p>
    )
  }

  return (
    <>
      <button
        type="button"
        aria-label="Hold to talk"
        aria-pressed={mode === 'held'}
        disabled={mode === 'open'}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId)
          if (event.button === 0) hold()
        }}
        onLostPointerCapture={release}
        onKeyDown={(event) => isPress(event) && !event.repeat && hold()}
        onKeyUp={(event) => isPress(event) && release()}
        onBlur={release}
        onContextMenu={(event) => event.preventDefault()}
        className={classNames(
          buttonClasses({ tone: mode ? 'primary' : 'secondary', size: 'large' }),
          'relative touch-none overflow-hidden disabled:opacity-100!',
        )}
      >
        <span
          className="absolute inset-0 origin-left bg-white/40 transition-transform duration-75"
          style={{ scale: `${level} 1` }}
        />
        <Mic className="relative size-5" />
        <span className="relative">
          {mode === 'held' ? 'Let go to send' : mode ? 'The microphone is open' : 'Hold to talk'}
        </span>
      </button>
      <Switch
        label="Leave the microphone open"
        hint="Use a headset, or it hears itself."
        on={mode === 'open'}
        onSwitch={(on) => (on ? talk.start('open') : talk.stop())}
      />
      {problem && <Notice tone="error">{problem}</Notice>}
    </>
  )
}
