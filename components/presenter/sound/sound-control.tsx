import { Volume1, Volume2, VolumeOff, VolumeX } from 'lucide-react'
import { useRef, useState, type ReactElement, type ReactNode } from 'react'
import { Group, Hint } from '@/components/presenter/controls/group'
import { Slider } from '@/components/presenter/controls/inputs'
import { usePopover } from '@/components/presenter/controls/use-popover'
import { percent } from '@/components/presenter/format'
import type { Presenter, PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Switch } from '@/components/ui/switch'
import { soundSettings, type ShowSettings } from '@/lib/protocol/show-settings'
import { NowPlaying } from './now-playing'

const UNHEARD = {
  blocked:
    'The dome’s browser blocks sound. Click once on the dome’s page, or press a letter key there.',
  off: 'Sound is switched off on the dome’s page, by its panel or by sound=0 in its address.',
}

/** A host that says nothing of its sound may still say so of the guide's. */
function outputOf({ presenter, show }: PresenterProps): keyof typeof UNHEARD | 'on' {
  return show.soundOutput ?? (presenter.guide.state?.soundBlocked ? 'blocked' : 'on')
}

/** It can be put away, since a dome may have no speakers. The button in the top bar stays lit. */
export function BlockedSoundNotice(props: PresenterProps): ReactNode {
  const isBlocked = outputOf(props) === 'blocked' && !props.show.settings.muted
  const [isPutAway, setPutAway] = useState(false)
  if (isPutAway && !isBlocked) setPutAway(false)
  if (!isBlocked || isPutAway) return null
  return (
    <Notice tone="warning" dismissLabel="Put away under Sound" onDismiss={() => setPutAway(true)}>
      {UNHEARD.blocked}
    </Notice>
  )
}

/** Its panel is no dialog, so that the clicker works on while it is open. */
export function SoundControl({ presenter, show }: PresenterProps): ReactElement {
  const control = useRef<HTMLDivElement>(null)
  const [isOpen, setOpen] = usePopover(control)
  const { volume, muted } = soundSettings(show.settings)
  const output = outputOf({ presenter, show })
  const isSilent = muted || volume === 0
  const Icon = isSilent ? VolumeX : output !== 'on' ? VolumeOff : volume < 0.5 ? Volume1 : Volume2
  const state = muted ? 'muted' : output === 'on' ? percent(volume) : output

  return (
    <div ref={control} className="ms-auto -me-2 xl:-me-4">
      <Button
        aria-label={`Sound: ${state}`}
        aria-expanded={isOpen}
        title="Sound"
        disabled={presenter.status.state !== 'connected'}
        onClick={() => setOpen(!isOpen)}
        className="w-11 px-0!"
      >
        <Icon className={isSilent || output === 'blocked' ? 'size-4.5 text-glow' : 'size-4.5'} />
      </Button>
      {isOpen && (
        <div className="absolute end-4 z-30 mt-3 flex max-h-[calc(100dvh-8rem)] w-96 max-w-[calc(100vw-2rem)] animate-rise flex-col gap-4 overflow-y-auto rounded-2xl border border-line bg-panel p-5 shadow-2xl shadow-black">
          <SoundPanel presenter={presenter} show={show} />
        </div>
      )}
    </div>
  )
}

function SoundPanel({ presenter, show }: PresenterProps): ReactElement {
  const { volume, muted, music, effects, captions } = soundSettings(show.settings)
  const [dragged, drag] = useDraggedVolume(presenter, volume)
  const output = outputOf({ presenter, show })
  const configure = (settings: Partial<ShowSettings>): void =>
    presenter.command({ action: 'configure', settings })

  return (
    <>
      <Group title="Sound on the dome">
        {output !== 'on' && <Notice tone="calm">{UNHEARD[output]}</Notice>}
        <Slider
          label="Volume"
          value={dragged}
          text={muted ? 'Muted' : percent(dragged)}
          onChange={drag}
        />
        <Switch
          label="Mute"
          hint="Captions go on."
          on={muted}
          onSwitch={(on) => configure({ muted: on })}
        />
        <Switch
          label="Music"
          hint="Under the scenes that have some."
          on={music}
          onSwitch={(on) => configure({ music: on })}
        />
        <Switch
          label="Effects"
          hint="For votes, building and the reveal."
          on={effects}
          onSwitch={(on) => configure({ effects: on })}
        />
        <Switch
          label="Captions"
          hint="The dome writes out the narration."
          on={captions}
          onSwitch={(on) => configure({ captions: on })}
        />
      </Group>
      <hr className="border-line/70" />
      <Group title="In this scene">
        <NowPlaying show={show} />
        {show.blackout && <Hint>The blackout keeps all of it silent.</Hint>}
      </Group>
    </>
  )
}

/** The fader follows the finger at once. One request is on its way at a time, and the last value wins. */
function useDraggedVolume(
  { attempt }: Presenter,
  stored: number,
): [number, (volume: number) => void] {
  const [dragged, setDragged] = useState<{ volume: number; isSent: boolean }>()
  const [seen, setSeen] = useState(stored)
  const waiting = useRef<number>(undefined)
  if (stored !== seen) setSeen(stored)
  if (dragged?.isSent && (stored !== seen || stored === dragged.volume)) setDragged(undefined)

  async function send(volume: number): Promise<void> {
    const error = await attempt({ action: 'configure', settings: { volume } })
    if (!error && waiting.current !== volume) return send(waiting.current ?? volume)
    waiting.current = undefined
    setDragged(error ? undefined : { volume, isSent: true })
  }

  function drag(volume: number): void {
    const isIdle = waiting.current === undefined
    waiting.current = volume
    setDragged({ volume, isSent: false })
    if (isIdle) void send(volume)
  }

  return [dragged?.volume ?? stored, drag]
}
