import type { ReactElement } from 'react'
import { Picture } from '@/components/guest/picture'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { PieceView } from '@/lib/protocol/question-view'
import { Badge } from './marks'
import { usePlanWords } from './words'

/** With more pieces than this, the buttons shrink so that more of them fit. */
const ROOMY_PIECES = 4

interface PiecePickerProps {
  pieces: PieceView[]
  picked?: PieceView
  onPick: (piece: PieceView) => void
}

/**
 * A list until one is picked, so that none is favoured, and then a row above the map. The buttons
 * stay the same ones, so the focus does too.
 */
export function PiecePicker({ pieces, picked, onPick }: PiecePickerProps): ReactElement {
  const words = usePlanWords()
  const isRoomy = pieces.length <= ROOMY_PIECES

  if (picked && pieces.length === 1) {
    return (
      <p className="mb-2.5 flex items-center gap-2 font-medium">
        <Badge kind={picked.change.kind} color={picked.color} className="size-8" />
        <bdi>{inReaderLanguage(picked.label)}</bdi>
      </p>
    )
  }
  return (
    <div
      role="group"
      aria-label={words.pieces}
      className={
        picked
          ? '-mx-5 -mt-1 mb-1.5 flex shrink-0 gap-1.5 overflow-x-auto px-5 py-1 sideways:flex-wrap'
          : 'grid animate-rise grid-cols-1 gap-2.5 pt-2 short:gap-2 tiny:gap-1.5 tiny:pt-0 sideways:grid-cols-2'
      }
    >
      {pieces.map((piece) => {
        const isPicked = piece.id === picked?.id
        return (
          <button
            key={piece.id}
            ref={isPicked ? keepInSight : undefined}
            type="button"
            aria-pressed={isPicked}
            onClick={() => onPick(piece)}
            style={{ borderColor: isPicked ? piece.color : undefined }}
            className={classNames(
              'relative flex shrink-0 cursor-pointer touch-manipulation items-center border border-line text-start font-medium select-none',
              picked
                ? 'min-h-11 max-w-full gap-2 rounded-3xl p-1.25'
                : 'gap-3.5 rounded-2xl px-3.5 py-2',
              !picked && (isRoomy ? 'min-h-18 text-lg short:min-h-14' : 'min-h-13'),
              isPicked ? 'bg-raised pe-3.5 text-sm' : 'bg-panel',
            )}
          >
            <Badge
              kind={piece.change.kind}
              color={piece.color}
              className={classNames(
                picked ? 'size-8' : 'size-10',
                picked && !isPicked && 'opacity-70',
              )}
            />
            <bdi className={picked && !isPicked ? 'sr-only' : 'min-w-0'}>
              {inReaderLanguage(piece.label)}
            </bdi>
            {!picked && <Picture of={piece} className="picture-small ms-auto" />}
          </button>
        )
      })}
    </div>
  )
}

function keepInSight(button: HTMLElement | null): void {
  button?.scrollIntoView({ block: 'nearest', inline: 'center' })
}
