import { Check, Flag, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { isolated } from '@/components/presenter/format'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { classNames } from '@/components/ui/class-names'
import type { Approval } from '@/lib/protocol/participation'

const WORD_TITLES: Record<Approval, string> = {
  pending: 'Words waiting',
  approved: 'Words in the cloud',
  rejected: 'Words rejected',
}

interface QueueFilter {
  approval: Approval
  /** How many to list. */
  most?: number
}

export function WordQueue({
  presenter,
  show,
  ...listing
}: PresenterProps & QueueFilter): ReactElement {
  const words = show.words.filter(({ approval }) => approval === listing.approval)
  return (
    <TextQueue
      {...listing}
      title={WORD_TITLES[listing.approval]}
      texts={words.map((word) => ({ ...word, key: word.text }))}
      onJudge={({ text }, approval) =>
        presenter.command({ action: 'moderateWord', word: text, approval })
      }
    />
  )
}

export function NameQueue({ presenter, show }: PresenterProps): ReactElement {
  // A changed name goes last, so that it cannot take the place of one that has been read.
  const names = show.names.map(({ user, typed, doubtful }) => ({
    key: `${user} ${typed}`,
    text: typed,
    user,
    doubtful,
  }))
  return (
    <TextQueue
      approval="pending"
      title="Names waiting"
      texts={names}
      onJudge={({ user, text }, approval) =>
        presenter.command({ action: 'moderateName', user, name: text, approval })
      }
    />
  )
}

interface ShortText {
  key: string
  text: string
  count?: number
  doubtful?: boolean
}

interface TextQueueProps<Text> extends QueueFilter {
  title: string
  texts: Text[]
  onJudge: (text: Text, approval: Approval) => void
}

function TextQueue<Text extends ShortText>(props: TextQueueProps<Text>): ReactElement | null {
  const { title, approval, most, onJudge } = props
  const texts = useSteadyOrder(props.texts, ({ key }) => key)
  if (texts.length === 0) return null

  const listed = texts.slice(0, most)
  // Only what the presenter can read is approved, and what is flagged only one by one.
  const unflagged = listed.filter(({ doubtful }) => !doubtful)
  const approveAll = (
    <button
      type="button"
      onClick={() => unflagged.forEach((text) => onJudge(text, 'approved'))}
      className="-my-2 cursor-pointer py-2 text-sm font-medium text-glow"
    >
      {unflagged.length < listed.length
        ? `Approve the ${unflagged.length} unflagged`
        : `Approve these ${listed.length}`}
    </button>
  )

  return (
    <Group
      title={`${title} · ${texts.length}`}
      action={approval === 'pending' && unflagged.length > 1 && approveAll}
    >
      <ul className="flex flex-wrap gap-1.5">
        {listed.map((item) => {
          const { key, text, count = 1, doubtful } = item
          return (
            <li
              key={key}
              className={classNames(
                'flex max-w-full items-center rounded-xl border ps-3 text-sm [&>button]:size-10',
                doubtful && approval === 'pending' ? 'border-bad/50' : 'border-line',
              )}
            >
              {doubtful && <DoubtFlag />}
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
                  onClick={() => onJudge(item, 'approved')}
                />
              )}
              {approval !== 'rejected' && (
                <IconButton
                  icon={X}
                  label={`Reject ${isolated(text)}`}
                  onClick={() => onJudge(item, 'rejected')}
                />
              )}
            </li>
          )
        })}
      </ul>
    </Group>
  )
}

/** Lists items in the order that they first appeared, so that none slips from under a finger. */
function useSteadyOrder<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const [order, setOrder] = useState<string[]>([])
  const byKey = new Map(items.map((item) => [keyOf(item), item]))
  const keys = [...new Set([...order.filter((key) => byKey.has(key)), ...byKey.keys()])]
  if (keys.length !== order.length || keys.some((key, at) => key !== order[at])) setOrder(keys)
  return keys.flatMap((key) => byKey.get(key) ?? [])
}

const WARNING = 'The word filter is unsure of this'

/** Marks a name, a word or a question that the presenter should read twice. */
export function DoubtFlag(): ReactElement {
  return (
    <span
      role="img"
      aria-label={WARNING}
      title={WARNING}
      className="me-1.5 inline-flex shrink-0 align-[-0.125em] text-bad"
    >
      <Flag className="size-3.5 fill-current" />
    </span>
  )
}
