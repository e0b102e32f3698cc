// What the rows of options and of pieces have in common.
import { ArrowDown, ArrowUp, ChevronDown, ChevronUp } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import type { Binding } from '@/components/presenter/editor/form/form'
import { ColorChoice } from '@/components/presenter/picture/color-choice'
import { optionColor } from '@/lib/protocol/question-text'

interface MoreButtonProps {
  about: string
  isOpen: boolean
  onToggle: () => void
}

export function MoreButton({ about, isOpen, onToggle }: MoreButtonProps): ReactElement {
  return (
    <button
      type="button"
      aria-label={`More about ${about.toLowerCase()}`}
      aria-expanded={isOpen}
      onClick={onToggle}
      className="flex h-11 cursor-pointer items-center gap-1 rounded-xl px-2.5 text-sm text-muted transition hover:bg-raised hover:text-ink aria-expanded:text-ink"
    >
      More
      {isOpen ? <ChevronUp className="size-4" /> : <ChevronDown className="size-4" />}
    </button>
  )
}

interface ColorAndOrderProps {
  noun: string
  color: Binding<string | undefined>
  index: number
  count: number
  onMove: (to: number) => void
}

export function ColorAndOrder(props: ColorAndOrderProps): ReactElement {
  const { noun, color, index, count, onMove } = props
  return (
    <div className="-my-1 flex items-center gap-2">
      <h4 className="text-sm font-medium">Colour</h4>
      <div className="me-auto w-72 min-w-0">
        <ColorChoice
          current={optionColor({ color: color.value }, index)}
          onPick={(picked) => color.set(picked, color.path)}
        />
      </div>
      <IconButton
        icon={ArrowUp}
        label={`Move ${noun} up`}
        disabled={index === 0}
        onClick={() => onMove(index - 1)}
      />
      <IconButton
        icon={ArrowDown}
        label={`Move ${noun} down`}
        disabled={index === count - 1}
        onClick={() => onMove(index + 1)}
      />
    </div>
  )
}
