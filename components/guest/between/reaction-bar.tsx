import { MessageCircleQuestionMark } from 'lucide-react'
import { useRef, useState, type ReactElement } from 'react'
import { BottomBar } from '@/components/guest/frame'
import { useStrings } from '@/components/guest/language/use-strings'
import type { GuestSession } from '@/components/guest/state/use-guest'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import type { GuestShowState } from '@/lib/protocol/guest-state'
import { REACTIONS, type Reaction } from '@/lib/protocol/participation'

/** The director counts five reactions a second. */
const REACTION_GAP_MS = 200
const MOST_AFLOAT = 8

interface ReactionBarProps {
  guest: GuestSession
  show: GuestShowState
  onAsk: () => void
}

export function ReactionBar({ guest, show, onAsk }: ReactionBarProps): ReactElement | null {
  const words = useStrings().posts
  if (!show.reactions && !show.posts) return null
  return (
    <BottomBar>
      <div className="flex flex-wrap justify-center gap-2">
        {show.reactions && <ReactionButtons guest={guest} />}
        {show.posts && (
          <button
            type="button"
            onClick={onAsk}
            className="flex min-h-14 min-w-14 cursor-pointer flex-col items-center justify-center gap-0.5 rounded-2xl border border-line bg-panel px-2 text-xs font-medium transition only:flex-1 active:scale-95"
          >
            <MessageCircleQuestionMark className="size-5 text-glow" />
            {words.open}
          </button>
        )}
      </div>
    </BottomBar>
  )
}

function ReactionButtons({ guest }: { guest: GuestSession }): ReactElement {
  const words = useStrings().reactions
  const [afloat, setAfloat] = useState<{ reaction: Reaction; at: number }[]>([])
  const lastSent = useRef(-Infinity)

  function react(reaction: Reaction, at: number): void {
    if (at - lastSent.current < REACTION_GAP_MS) return
    lastSent.current = at
    guest.send({ type: 'ReactionRequest', reaction } satisfies GuestRequest)
    setAfloat([...afloat.slice(-MOST_AFLOAT), { reaction, at }])
  }

  return (
    <div
      role="group"
      aria-label={words.label}
      className="flex min-h-14 flex-auto rounded-2xl border border-line bg-panel"
    >
      {(Object.keys(REACTIONS) as Reaction[]).map((reaction) => (
        <button
          key={reaction}
          type="button"
          aria-label={words[reaction]}
          disabled={!guest.ballot.online}
          onClick={(event) => react(reaction, event.timeStamp)}
          className="relative grid flex-1 cursor-pointer touch-manipulation place-items-center rounded-2xl font-emoji text-[length:--spacing(6)] transition select-none active:scale-125 disabled:opacity-30"
        >
          {REACTIONS[reaction]}
          {afloat
            .filter((sent) => sent.reaction === reaction)
            .map(({ at }) => (
              <span key={at} className="pointer-events-none absolute animate-float opacity-0">
                {REACTIONS[reaction]}
              </span>
            ))}
        </button>
      ))}
    </div>
  )
}
