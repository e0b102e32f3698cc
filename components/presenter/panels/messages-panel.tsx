import { ArrowBigUp, AudioLines, Check, Projector, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { Group, Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { counted } from '@/components/presenter/format'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { classNames } from '@/components/ui/class-names'
import { Approval } from '@/lib/protocol/participation'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import type { ModeratedPost } from '@/lib/protocol/show-state'
import { DoubtFlag, NameQueue, WordQueue } from './text-queue'

export function MessagesPanel(common: PresenterProps): ReactElement | ReactElement[] {
  const { posts, words, names, settings } = common.show
  if (posts.length + words.length + names.length === 0) return <Hint>{whyEmpty(settings)}</Hint>

  return [
    <NameQueue key="names" {...common} />,
    ...Approval.options.flatMap((approval) => [
      <WordQueue key={`${approval} words`} approval={approval} {...common} />,
      <PostQueue key={`${approval} posts`} approval={approval} {...common} />,
    ]),
  ]
}

function whyEmpty({ posts, approval }: ShowSettings): string {
  if (!posts) return 'Guests’ questions are switched off, under Setup.'
  if (!approval) return 'What guests write appears here. Approval is off, so others see it at once.'
  return 'What guests write appears here, and nobody else sees it until you approve it.'
}

const TITLES: Record<Approval, string> = {
  pending: 'Questions waiting',
  approved: 'Questions approved',
  rejected: 'Questions rejected',
}

function PostQueue({
  approval,
  ...common
}: PresenterProps & { approval: Approval }): ReactElement | null {
  const posts = common.show.posts.filter((post) => post.approval === approval)
  if (posts.length === 0) return null

  return (
    <Group title={`${TITLES[approval]} · ${posts.length}`}>
      <ul className="flex flex-col gap-2">
        {posts.map((post) => (
          <PostCard key={post.id} post={post} {...common} />
        ))}
      </ul>
    </Group>
  )
}

function PostCard({
  presenter: { command, guide },
  show,
  post,
}: PresenterProps & { post: ModeratedPost }): ReactElement {
  const { id, text, author, votes, approval } = post
  const featured = id === show.featured?.id
  const hasGuide = guide.state !== null && guide.state.status !== 'off'
  const judge = (approval: Approval): void =>
    command({ action: 'moderatePost', post: id, approval })

  return (
    <li
      className={classNames(
        'rounded-2xl border bg-panel ps-4 pe-1 pt-3 text-sm',
        featured ? 'border-glow/50' : 'border-line',
      )}
    >
      <p
        dir="auto"
        className={classNames('pe-3 wrap-anywhere', approval === 'rejected' && 'text-muted')}
      >
        {post.doubtful && <DoubtFlag />}
        {text}
      </p>
      <div className="flex items-center text-xs text-muted">
        <bdi className="truncate">{author.name}</bdi>
        {votes > 0 && (
          <span
            role="img"
            aria-label={counted(votes, 'upvote')}
            className="ms-2 flex items-center tabular-nums"
          >
            <ArrowBigUp className="size-4" />
            {votes}
          </span>
        )}
        <span className="flex-1" />
        {approval !== 'approved' && (
          <IconButton icon={Check} label="Approve" onClick={() => judge('approved')} />
        )}
        {approval === 'approved' && hasGuide && (
          <IconButton
            icon={AudioLines}
            label="Ask the guide"
            onClick={() => guide.order({ action: 'pass', post: id })}
          />
        )}
        {approval !== 'rejected' && (
          <IconButton icon={X} label="Reject" onClick={() => judge('rejected')} />
        )}
        {approval !== 'rejected' && (
          <button
            type="button"
            onClick={() => command({ action: 'feature', post: featured ? null : id })}
            className={classNames(
              'flex h-11 shrink-0 cursor-pointer items-center gap-1.5 rounded-xl px-3 font-medium -outline-offset-2 hover:bg-raised',
              featured ? 'text-glow' : 'text-ink',
            )}
          >
            <Projector className="size-4.5 @max-sm:hidden" />
            {featured ? 'Take down' : 'Put on the dome'}
          </button>
        )}
      </div>
    </li>
  )
}
