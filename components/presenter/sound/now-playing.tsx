import { AudioLines, Music, type LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { percent, stopwatch } from '@/components/presenter/format'
import type { LiveShow } from '@/components/presenter/requests'
import { useSince } from '@/components/presenter/stage/clocks'
import { Bed, type MusicView, type NarrationView } from '@/lib/protocol/sound'

export const BED_NAMES: Record<Bed, string> = { day: 'Day', dusk: 'Dusk', night: 'Night' }

function musicName({ file, bed }: MusicView): string {
  return file ?? `${BED_NAMES[Bed.safeParse(bed).data ?? 'day']}, made by Kupol`
}

export function NowPlaying({ show: { sound, receivedAt } }: { show: LiveShow }): ReactElement {
  const { narration, music } = sound ?? {}
  return (
    <>
      {narration && <NarrationRow narration={narration} receivedAt={receivedAt} />}
      {music && (
        <Row icon={Music} title="Music" name={musicName(music)}>
          {percent(music.level)}
        </Row>
      )}
      {!narration && !music && <p className="text-sm text-muted">No narration and no music.</p>}
    </>
  )
}

/** Beside the notes, so that a presenter knows when to speak again. */
export function NarrationProgress({ show: { sound, receivedAt } }: { show: LiveShow }): ReactNode {
  if (!sound?.narration) return null
  return (
    <div className="rounded-2xl border border-line/70 px-4 py-2.5">
      <NarrationRow narration={sound.narration} receivedAt={receivedAt} />
    </div>
  )
}

interface NarrationRowProps {
  narration: NarrationView
  receivedAt: number
}

function NarrationRow({ narration, receivedAt }: NarrationRowProps): ReactElement {
  const { file, elapsedMs, lengthMs } = narration
  const heardMs = Math.min(lengthMs, Math.max(0, elapsedMs + useSince(receivedAt)))
  const name = file ?? 'Captions alone'
  if (lengthMs === 0) return <Row icon={AudioLines} title="Narration" name={name} />
  return (
    <Row icon={AudioLines} title="Narration" name={name} share={heardMs / lengthMs}>
      <span role="timer">
        {heardMs < lengthMs ? `${stopwatch(Math.ceil((lengthMs - heardMs) / 1000))} left` : 'Over'}
      </span>
    </Row>
  )
}

interface RowProps {
  icon: LucideIcon
  title: string
  name: string
  /** How much of it has been played. */
  share?: number
  children?: ReactNode
}

function Row({ icon: Icon, title, name, share, children }: RowProps): ReactElement {
  return (
    <div className="grid grid-cols-[auto_1fr_auto] items-center gap-x-3 gap-y-1.5 text-sm">
      <Icon className={share === 1 ? 'size-4.5 text-muted' : 'size-4.5 text-glow'} />
      <p className="truncate text-muted">
        <span className="me-1 font-medium text-ink">{title}</span> <bdi>{name}</bdi>
      </p>
      <p className="text-muted tabular-nums">{children}</p>
      {share !== undefined && share < 1 && (
        <div className="col-span-2 col-start-2 h-0.5 overflow-hidden rounded-full bg-line">
          <div className="h-full bg-glow" style={{ width: percent(share) }} />
        </div>
      )}
    </div>
  )
}
