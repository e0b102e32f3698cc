import { Drama, Mic, Moon, Repeat } from 'lucide-react'
import type { ReactElement } from 'react'
import { Banner } from './controls/banner'
import { SharingBanner } from './share/sharing'
import type { DeskProps } from './use-presenter'

/** The modes that must never be left on by mistake, each with its way out. */
export function ModeBanners({ presenter: { command, guide }, show }: DeskProps): ReactElement {
  return (
    <>
      {show.blackout && (
        <>
          <div className="pointer-events-none fixed inset-0 z-40 border-4 border-bad" />
          <Banner
            icon={Moon}
            title="Blackout"
            text="The dome is dark."
            exit="Bring the picture back"
            onExit={() => command({ action: 'blackout', on: false })}
            className="bg-bad text-night"
          />
        </>
      )}
      {show.rehearsal && (
        <Banner
          icon={Drama}
          title="Rehearsal"
          text="Simulated guests are taking part, and no results are kept."
          exit="End rehearsal"
          onExit={() => command({ action: 'rehearse', guests: 0 })}
          className="bg-[repeating-linear-gradient(135deg,#2a1f52_0_14px,#221945_14px_28px)] text-violet-200"
        />
      )}
      {show.settings.exhibit && (
        <Banner
          icon={Repeat}
          title="Exhibit"
          text="The show runs and starts over by itself."
          exit="Take over"
          onExit={() => command({ action: 'configure', settings: { exhibit: false } })}
          className="bg-good/15 text-good"
        />
      )}
      {guide.state?.microphone === 'open' && (
        <Banner
          icon={Mic}
          title="Open microphone"
          text="The guide hears all that is said."
          exit="Close it"
          onExit={() => guide.order({ action: 'mute' })}
          className="bg-glow/15 text-glow"
        />
      )}
      <SharingBanner />
    </>
  )
}
