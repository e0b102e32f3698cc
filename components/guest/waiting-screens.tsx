import { ChevronsUp } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { DomeArt } from '@/components/ui/dome-art'
import { ScreenHeading } from '@/components/ui/screen-heading'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { GuestShowState } from '@/lib/protocol/guest-state'
import { strings } from './strings'

const words = strings.waiting

interface WelcomeScreenProps {
  show: GuestShowState | null
  name: string
  onLeave: () => void
}

export function WelcomeScreen({ show, name, onLeave }: WelcomeScreenProps): ReactElement {
  const text = show && inReaderLanguage(show.scene.text)
  return (
    <>
      <div className="my-auto flex animate-rise flex-col items-center gap-3 py-6 text-center">
        <DomeArt className="mb-4 w-60 short:w-40" />
        {show && (
          <p dir="auto" className="eyebrow text-muted">
            {inReaderLanguage(show.title)}
          </p>
        )}
        <ScreenHeading className="text-3xl">
          {words.welcome} <bdi className="text-glow">{name}</bdi>
        </ScreenHeading>
        <p dir="auto" className="text-balance text-muted">
          {text || words.ready}
        </p>
        {show && (
          <p className="mt-3 rounded-full border border-line px-4 py-1.5 text-sm text-muted tabular-nums">
            {words.company(show.guests)}
          </p>
        )}
      </div>
      <LeaveButton onLeave={onLeave} />
    </>
  )
}

interface SceneScreenProps {
  scene: GuestShowState['scene']
  onLeave: () => void
}

/** Dim on purpose: the show is overhead, and a hundred lit phones would wash it out. */
export function SceneScreen({ scene, onLeave }: SceneScreenProps): ReactElement {
  return (
    <>
      <div className="my-auto flex animate-rise flex-col items-center gap-3 py-6 text-center">
        <p className="mb-5 flex flex-col items-center gap-2 eyebrow text-glow/70">
          <ChevronsUp className="size-9 animate-lift" strokeWidth={1.25} />
          {words.lookUp}
        </p>
        <ScreenHeading className="text-3xl text-ink/75">
          {inReaderLanguage(scene.title)}
        </ScreenHeading>
        <p dir="auto" className="leading-relaxed text-pretty whitespace-pre-line text-muted/85">
          {inReaderLanguage(scene.text)}
        </p>
      </div>
      <LeaveButton onLeave={onLeave} />
    </>
  )
}

function LeaveButton({ onLeave }: { onLeave: () => void }): ReactElement {
  return (
    <footer className="pb-safe text-center">
      <Button tone="quiet" className="opacity-80" onClick={onLeave}>
        {words.leave}
      </Button>
    </footer>
  )
}
