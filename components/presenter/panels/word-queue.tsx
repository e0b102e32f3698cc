import { Check, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { isolated } from '@/components/presenter/format'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { classNames } from '@/components/ui/class-names'
import type { Approval } from '@/lib/protocol/participation'
import { useSteadyOrder } from './use-steady-order'

const TITLES: Record<Approval, string> = {
  pending: 'Words waiting',
  approved: 'Words in the cloud',
  rejected: 'Words rejected',
}

interface WordQueueProps extends DeskProps {
  approval: Approval
  /** How many to list. */
  most?: number
}

export function WordQueue({
  presenter,
  show,
  approval,
  most,
}: WordQueueProps): ReactElement | null {
  const words = useSteadyOrder(
    show.words.filter((word) => word.approval === approval),
    ({ text }) => text,
  )
  const listed = words.slice(0, most)
  if (words.length === 0) return null

  const judge = (word: string, approval: Approval): void =>
    presenter.command({ action: 'moderateWord', word, approval })
  // Only what the presenter can read is approved.
  const approveAll = (
    <button
      type="button"
      onClick={() => listed.forEach(({ text }) => judge(text, 'approved'))}
      className="-my-2 cursor-pointer py-2 text-sm font-medium text-glow"
    >
      Approve these {listed.length}
    </button>
  )

  return (
    <Group
      title={`${TITLES[approval]} · ${words.length}`}
      action={approval === 'pending' && listed.length > 1 && approveAll}
    >
      <ul className="flex flex-wrap gap-1.5">
        {listed.map(({ text, count }) => (
          <li
            key={text}
            className="flex max-w-full items-center rounded-xl border border-line ps-3 text-sm [&>button]:size-10"
          >
            <bdi
              className={classNames(
                'min-w-0 wrap-anywhere',
                approval === 'rejected' && 'text-muted line-through',
              )}
            >
              {text}
            </bdi>
            {count > 1 && <span className="ms-1.5 text-xs text-muted tabular-nums">{count}</span>}
            {approval !== 'approved' && (
              <IconButton
                icon={Check}
                label={`Approve ${isolated(text)}`}
                onClick={() => judge(text, 'approved')}
              />
            )}
            {approval !== 'rejected' && (
              <IconButton
                icon={X}
                label={`Reject ${isolated(text)}`}
                onClick={() => judge(text, 'rejected')}
              />
            )}
          </li>
        ))}
      </ul>
    </Group>
  )
}
