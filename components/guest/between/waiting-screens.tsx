import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { DomeArt } from '@/components/ui/dome-art'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { GuestShowState } from '@/lib/protocol/guest-state'
import { LegendCard } from '@/components/ui/legend-card'
import { LookUp } from './look-up'

interface WelcomeScreenProps {
  show: GuestShowState | null
  name: string
}

export function WelcomeScreen({ show, name }: WelcomeScreenProps): ReactElement {
  const words = useStrings().waiting
  const text = show && inReaderLanguage(show.scene.text)
  return (
    <div className="flex flex-1 animate-rise flex-col items-center justify-center gap-3 py-3 text-center short:gap-2">
      <DomeArt className="mb-4 w-60 short:mb-1 short:w-36" />
      {show && (
        <p dir="auto" className="eyebrow text-muted">
          {inReaderLanguage(show.title)}
        </p>
      )}
      <ScreenHeading className="text-3xl short:text-2xl">
        {words.welcome} <bdi className="text-glow">{name}</bdi>
      </ScreenHeading>
      <p dir="auto" className="text-balance text-muted">
        {text || words.ready}
      </p>
      {show && (
        <p className="mt-2 rounded-full border border-line px-4 py-1.5 text-sm text-muted tabular-nums">
          {words.company(show.guests)}
        </p>
      )}
    </div>
  )
}

export function SceneScreen({ show: { scene, legend } }: { show: GuestShowState }): ReactElement {
  return (
    <LookUp title={inReaderLanguage(scene.title)}>
      <p dir="auto" className="leading-relaxed text-pretty whitespace-pre-line text-muted">
        {inReaderLanguage(scene.text)}
      </p>
      {legend && <LegendCard legend={legend} />}
    </LookUp>
  )
}
