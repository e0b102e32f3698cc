import { useEffect, useEffectEvent, useMemo, useState } from 'react'
import { placedIn, type AnswerProps } from '@/components/guest/kinds/kind'
import { isFor, type OwnAnswer } from '@/components/guest/state/ballot'
import { useDelivery } from '@/components/guest/state/use-guest'
import type { MapPoint, PlacedPiece } from '@/lib/protocol/answer'
import type { PreviewRequest } from '@/lib/protocol/guest-request'
import type { PreviewResponse } from '@/lib/protocol/plan-view'
import type { PieceView } from '@/lib/protocol/question-view'
import { endsOf, isSamePlacing, lengthOf, placedAt } from './placing'
import { isSitingRefusal } from './words'

/** Five a second. With as many answers, that is half of what the relay lets through. */
const PREVIEW_GAP_MS = 200
/** After this long without a preview the piece is sent anyway, and the server judges it. */
const PREVIEW_PATIENCE_MS = 1200

export interface PiecePlacing {
  /** `undefined` until the guest has picked one of several. */
  piece?: PieceView
  /** Where it is on the map, whether or not it can stand there. */
  placed: PlacedPiece | null
  /** The first end of a line that has no second yet. */
  start: MapPoint | null
  /** Of `placed`, once it has come. */
  preview: PreviewResponse | null
  /** The reason why `placed` does not count. */
  refusal?: string
  progress?: OwnAnswer['progress']
  /** An answer that goes on counting until another place is accepted. */
  earlier: PlacedPiece | null
  pick: (piece: PieceView) => void
  tap: (point: MapPoint) => void
  move: (placed: PlacedPiece) => void
}

/** A piece is sent as soon as its place is known to take it, so that no vote waits for a button. */
export function usePlacing({
  question,
  ownAnswer,
  onAnswer,
  guest,
}: AnswerProps<'build'>): PiecePlacing {
  const { id, pieces, map } = question
  const { online, missed } = guest.ballot
  const [picked, setPicked] = useState(pieces.length === 1 ? pieces[0]?.id : undefined)
  const [draft, setDraft] = useState<PlacedPiece | null>(null)
  const [start, setStart] = useState<MapPoint | null>(null)

  const answered = placedIn(ownAnswer?.value)
  const turnedDown = isFor(missed, question) && missed.reason !== 'closed' ? missed : null
  const latest = draft ?? placedIn(turnedDown?.value) ?? answered
  const piece = pieces.find((each) => each.id === (picked ?? latest?.piece))
  const placed = !start && latest?.piece === piece?.id ? latest : null
  const isPreviewed = guest.preview?.question === id && isSamePlacing(guest.preview.value, placed)
  const preview = isPreviewed ? guest.preview : null

  function refusalOf(at: PlacedPiece): string | undefined {
    if (isSamePlacing(at, answered) && ownAnswer?.progress === 'counted') return undefined
    if (isSamePlacing(at, placedIn(turnedDown?.value))) return turnedDown?.reason ?? 'invalid'
    if (lengthOf(at, map) > (piece?.longestM ?? Infinity)) return 'too-long'
    return isSitingRefusal(preview?.reason) ? preview.reason : undefined
  }
  const refusal = placed ? refusalOf(placed) : undefined

  const request = useMemo<PreviewRequest | null>(
    () => placed && { type: 'PreviewRequest', question: id, value: placed },
    [id, placed],
  )
  useDelivery(online && !preview ? request : null, guest.send, PREVIEW_GAP_MS)

  const isAnswered = isSamePlacing(placed, answered)
  const unsent = refusal || isAnswered ? null : placed
  const send = useEffectEvent(() => void (unsent && onAnswer(unsent)))
  const waitMs = preview || !online ? 0 : PREVIEW_PATIENCE_MS
  useEffect(() => {
    const timer = unsent ? setTimeout(send, waitMs) : undefined
    return () => clearTimeout(timer)
  }, [unsent, waitMs])
  // One that still waits at the close is sent too, so that the guest hears that it came too late.
  useEffect(() => () => send(), [])

  function move(to: PlacedPiece): void {
    setStart(null)
    setDraft(to)
  }

  function pick(next: PieceView): void {
    const last = [placed, answered].find((each) => each && 'line' in each === next.onLine)
    setPicked(next.id)
    setStart(null)
    setDraft(last ? placedAt(next.id, ...endsOf(last)) : null)
  }

  function tap(point: MapPoint): void {
    if (!piece) return
    if (!piece.onLine) move(placedAt(piece.id, point))
    else if (start) move(placedAt(piece.id, start, point))
    else setStart(point)
  }

  const onItsWay = unsent ? (online ? 'sending' : 'held') : undefined
  return {
    ...{ piece, placed, start, preview, refusal, pick, tap, move },
    progress: isAnswered && !refusal ? ownAnswer?.progress : onItsWay,
    earlier: isAnswered || unsent ? null : answered,
  }
}
