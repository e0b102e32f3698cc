import { Mic, SendHorizontal, Sparkles, Square, X } from 'lucide-react'
import {
  useEffect,
  useState,
  useSyncExternalStore,
  type ComponentProps,
  type FormEvent,
  type KeyboardEvent,
  type ReactElement,
} from 'react'
import { Group, Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button, buttonClasses } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import { Switch } from '@/components/ui/switch'
import { GuideTool, MAX_GUIDE_TEXT, type GuideLine, type GuideStatus } from '@/lib/protocol/guide'
import { guideMayBuild } from '@/lib/protocol/show-settings'
import { hasMicrophone, type Talk } from './talk'

const STATUSES: Record<
  GuideStatus,
  [tone: ComponentProps<typeof StatusLight>['tone'], text: string]
> = {
  off: ['off', 'Off'],
  idle: ['off', 'Asleep'],
  connecting: ['waiting', 'Connecting'],
  ready: ['good', 'Ready'],
  listening: ['waiting', 'Listening'],
  thinking: ['waiting', 'Thinking'],
  speaking: ['good', 'Speaking'],
  dropped: ['bad', 'Connection dropped'],
  expired: ['bad', 'Session expired'],
  unauthorized: ['bad', 'Wrong key'],
  limited: ['bad', 'Limit reached'],
  failed: ['bad', 'Failed'],
}

const TOOLS: Record<GuideTool, { label: string; hint: string }> = {
  show_layers: { label: 'Show layers', hint: 'They replace those on the city.' },
  set_time: { label: 'Set the time', hint: 'It moves the sun.' },
  fly_to: { label: 'Fly to places', hint: 'It moves the camera, and marks the place.' },
  ask_audience: { label: 'Ask the audience', hint: 'Its votes go up without your approval.' },
  read_results: { label: 'Read results and figures', hint: 'Hidden ones stay hidden.' },
}

export function GuidePanel(common: PresenterProps): ReactElement {
  const { state, refusal, order, talk } = common.presenter.guide
  if (!state || state.status === 'off') return <HowToTurnOn />
  const { name, status, caption, error, lines } = state
  const [tone, text] = STATUSES[status]

  return (
    <>
      <Group title={name} action={<StatusLight tone={tone}>{text}</StatusLight>}>
        {(refusal || error) && <Notice tone="error">{refusal || error}</Notice>}
        <TalkControls talk={talk} />
        <QuestionForm onAsk={(text) => order({ action: 'say', text })} />
        {lines.length > 0 && <GuideLines lines={lines} name={name} />}
        {status === 'idle' && lines.length === 0 ? (
          <Hint>
            It wakes when you ask. You can also pass on a guest’s question under Messages.
          </Hint>
        ) : (
          <div className="grid grid-cols-2 gap-2">
            <Button
              disabled={!caption && status !== 'speaking' && status !== 'thinking'}
              onClick={() => order({ action: 'interrupt' })}
            >
              <Square className="size-4" />
              Interrupt
            </Button>
            <Button onClick={() => order({ action: 'stop' })}>
              <X className="size-4" />
              End and forget
            </Button>
          </div>
        )}
      </Group>
      <AllowedTools {...common} />
    </>
  )
}

function HowToTurnOn(): ReactElement {
  return (
    <Group title="The guide is off">
      <Hint>
        The guide is a voice that answers questions aloud, and can show what it talks about. It uses
        OpenAI’s Realtime API, which needs the internet and costs money while it talks.
      </Hint>
      <Hint>
        To turn it on, put this line in a file named .env where you start Kupol, and restart it.
      </Hint>
      <code className="rounded-xl border border-line bg-panel px-3.5 py-2.5 text-sm">
        OPENAI_API_KEY=sk-…
      </code>
    </Group>
  )
}

function QuestionForm({ onAsk }: { onAsk: (text: string) => void }): ReactElement {
  const [text, setText] = useState('')

  function submit(event: FormEvent): void {
    event.preventDefault()
    onAsk(text)
    setText('')
  }

  return (
    <form onSubmit={submit} className="flex gap-1">
      <input
        aria-label="Ask in writing"
        placeholder="Ask in writing"
        dir="auto"
        autoComplete="off"
        maxLength={MAX_GUIDE_TEXT}
        value={text}
        onChange={({ target }) => setText(target.value)}
        className="h-11 min-w-0 flex-1 rounded-xl border border-line bg-panel px-3.5 text-sm caret-glow -outline-offset-1 placeholder:text-muted"
      />
      <IconButton
        type="submit"
        icon={SendHorizontal}
        label="Send to the guide"
        disabled={!text.trim()}
      />
    </form>
  )
}

function AllowedTools({ presenter, show }: PresenterProps): ReactElement {
  const allowed = show.settings.guideTools
  const mayBuild = guideMayBuild(show.settings)

  function allow(tool: GuideTool, on: boolean): void {
    const guideTools = GuideTool.options.filter((each) =>
      each === tool ? on : allowed.includes(each),
    )
    presenter.command({ action: 'configure', settings: { guideTools, guideBuilds: mayBuild } })
  }

  return (
    <Group title="It may">
      {GuideTool.options.map((tool) => (
        <Switch
          key={tool}
          {...TOOLS[tool]}
          on={allowed.includes(tool)}
          onSwitch={(on) => allow(tool, on)}
        />
      ))}
      <Switch
        label="Build and flood"
        hint="It can take down only what it has built."
        on={mayBuild}
        onSwitch={(guideBuilds) =>
          presenter.command({ action: 'configure', settings: { guideBuilds } })
        }
      />
    </Group>
  )
}

const ASKERS = { presenter: 'You', guest: 'A guest' }

/** The conversation, with the latest in sight. */
function GuideLines({ lines, name }: { lines: GuideLine[]; name: string }): ReactElement {
  return (
    // Reversed, so that it stays scrolled to its end.
    <div
      role="log"
      aria-label="Conversation"
      tabIndex={0}
      className="flex max-h-52 flex-col-reverse overflow-y-auto rounded-2xl border border-line bg-panel px-4 py-3 -outline-offset-1"
    >
      <div className="flex flex-col gap-2 text-sm wrap-anywhere">
        {lines.map(({ by, text }, at) =>
          by === 'tool' ? (
            <p key={at} className="flex gap-1.5 text-xs text-muted">
              <Sparkles className="mt-px size-3.5 shrink-0" />
              <bdi className="line-clamp-2">{text}</bdi>
            </p>
          ) : (
            <p key={at} className={by === 'guide' ? undefined : 'text-muted'}>
              <bdi
                className={
                  by === 'guide' ? 'me-1.5 font-semibold text-glow' : 'me-1.5 font-semibold'
                }
              >
                {by === 'guide' ? name : ASKERS[by]}
              </bdi>{' '}
              <bdi>{text}</bdi>
            </p>
          ),
        )}
      </div>
    </div>
  )
}

const isPress = ({ key }: KeyboardEvent): boolean => key === ' ' || key === 'Enter'

/** The two ways to speak to the guide. */
function TalkControls({ talk }: { talk: Talk }): ReactElement {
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
