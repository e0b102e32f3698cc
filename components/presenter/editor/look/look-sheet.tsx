import { Aperture, History } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { useForm } from '@/components/presenter/editor/form/form-context'
import { Sheet } from '@/components/presenter/controls/sheet'
import { PictureControls } from '@/components/presenter/picture/picture-controls'
import { Button } from '@/components/ui/button'
import { LOOK_PARTS, type LookPart } from '@/lib/authoring/look'

interface LookSheetProps {
  /** Puts the look that is already there on the dome, to go on from it. */
  onRestore: (() => void) | undefined
  onUse: (parts: readonly LookPart[]) => void
  onClose: () => void
}

export function LookSheet({ onRestore, onUse, onClose }: LookSheetProps): ReactElement {
  const { presenter } = useForm()
  const [parts, setParts] = useState<readonly LookPart[]>(LOOK_PARTS)
  const toggle = (part: LookPart): void =>
    setParts(LOOK_PARTS.filter((each) => parts.includes(each) !== (each === part)))

  const footer = (
    <>
      <div role="group" aria-label="What to keep" className="me-auto flex items-center text-sm">
        <span className="pe-2 text-muted">Keep the</span>
        {LOOK_PARTS.map((part) => (
          <label key={part} className="flex h-11 cursor-pointer items-center gap-2 px-2">
            <input
              type="checkbox"
              checked={parts.includes(part)}
              onChange={() => toggle(part)}
              className="size-4.5 accent-glow"
            />
            {part}
          </label>
        ))}
      </div>
      {onRestore && (
        <Button tone="quiet" onClick={onRestore}>
          <History className="size-4" />
          Start from the earlier look
        </Button>
      )}
      <Button tone="primary" disabled={parts.length === 0} onClick={() => onUse(parts)}>
        <Aperture className="size-4" />
        Use this look
      </Button>
    </>
  )

  return (
    <Sheet
      title="Set up a look"
      subtitle="What you change here shows on the dome at once."
      className="h-188 w-6xl"
      footer={footer}
      onClose={onClose}
    >
      <div className="-mx-4 -mb-5 min-h-0 flex-1">
        <PictureControls presenter={presenter} />
      </div>
    </Sheet>
  )
}
