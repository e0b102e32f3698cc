import { Drama, Moon, Repeat, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { DeskProps } from './use-presenter'

/** The modes that must never be left on by mistake, each with its way out. */
export function ModeBanners({ presenter: { command }, show }: DeskProps): ReactElement {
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
    </>
  )
}

interface BannerProps {
  icon: LucideIcon
  title: string
  text: string
  exit: string
  onExit: () => void
  className: string
}

function Banner({ icon: Icon, title, text, exit, onExit, className }: BannerProps): ReactElement {
  return (
    <div className={classNames('flex shrink-0 items-center gap-3 ps-5 text-sm', className)}>
      <Icon className="size-4.5 shrink-0" />
      <p role="status" className="min-w-0 flex-1 truncate">
        <strong className="me-2 eyebrow">{title}</strong> {text}
      </p>
      <button
        type="button"
        onClick={onExit}
        className="h-10 cursor-pointer px-5 font-semibold underline underline-offset-4 -outline-offset-4 outline-current"
      >
        {exit}
      </button>
    </div>
  )
}
