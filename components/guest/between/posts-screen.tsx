import { ArrowLeft, ChevronUp } from 'lucide-react'
import type { ReactElement, SubmitEvent } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import { randomKey } from '@/components/guest/state/identity'
import { ownPosts, upvotedPosts, type OwnPost } from '@/components/guest/state/outbox'
import type { GuestSession } from '@/components/guest/state/use-guest'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { ScreenHeading } from '@/components/ui/screen-heading'
import { MAX_POST_LENGTH, MAX_POSTS_A_GUEST, type Post } from '@/lib/protocol/participation'

const ROW = 'animate-rise rounded-2xl border border-line bg-panel px-4 py-3 leading-snug'

interface PostsScreenProps {
  posts: Post[]
  guest: GuestSession
  onBack: () => void
}

export function PostsScreen({ posts, guest, onBack }: PostsScreenProps): ReactElement {
  const words = useStrings().posts
  const { own, outbox, ballot, tellOutbox } = guest
  const written = ownPosts(outbox, own)
  const upvoted = upvotedPosts(outbox, own)

  return (
    <div className="grid animate-rise gap-5 pt-2 pb-8 short:gap-4">
      <div className="flex items-center gap-3">
        <RoundButton icon={ArrowLeft} label={words.back} onPress={onBack} />
        <ScreenHeading className="text-2xl">{words.title}</ScreenHeading>
      </div>
      {written.length < MAX_POSTS_A_GUEST ? (
        <PostForm outbox={outbox} tellOutbox={tellOutbox} />
      ) : (
        <p className="text-muted">{words.limit}</p>
      )}
      <section aria-live="polite" className="empty:sr-only">
        {written.length > 0 && <OwnPosts posts={written} online={ballot.online} />}
      </section>
      <section>
        <h2 className="mb-2 eyebrow text-muted">{words.board}</h2>
        {posts.length === 0 && <p className="text-muted">{words.empty}</p>}
        <ul className="grid gap-2">
          {posts.map((post) => (
            <BoardPost
              key={post.id}
              post={post}
              upvoted={upvoted.has(post.id)}
              onUpvote={(up) => tellOutbox({ type: 'upvote', post: post.id, up })}
            />
          ))}
        </ul>
      </section>
    </div>
  )
}

function OwnPosts({ posts, online }: { posts: OwnPost[]; online: boolean }): ReactElement {
  const words = useStrings().posts
  return (
    <>
      <h2 className="mb-2 eyebrow text-muted">{words.own}</h2>
      <ul className="grid gap-2">
        {posts.map(({ key, text, progress }) => (
          <li key={key} className={ROW}>
            <p dir="auto">{text}</p>
            <p
              className={classNames(
                'mt-1 text-sm',
                progress === 'approved' ? 'text-good' : 'text-glow',
              )}
            >
              {progress === 'sending' && !online ? words.held : words[progress]}
            </p>
          </li>
        ))}
      </ul>
    </>
  )
}

interface BoardPostProps {
  post: Post
  upvoted: boolean
  onUpvote: (up: boolean) => void
}

function BoardPost({ post, upvoted, onUpvote }: BoardPostProps): ReactElement {
  const { posts: words, number } = useStrings()
  const textId = `post-${post.id}`
  return (
    <li className={classNames(ROW, 'flex items-center gap-3 pe-3')}>
      <p id={textId} dir="auto" className="flex-1">
        {post.text}
      </p>
      <button
        type="button"
        aria-label={words.upvote(post.votes)}
        aria-describedby={textId}
        aria-pressed={upvoted}
        onClick={() => onUpvote(!upvoted)}
        className="flex min-h-13 min-w-12 shrink-0 cursor-pointer touch-manipulation flex-col items-center justify-center rounded-xl bg-raised text-sm font-semibold tabular-nums transition active:scale-90 aria-pressed:bg-glow aria-pressed:text-night"
      >
        <ChevronUp className="size-5" />
        {number(post.votes)}
      </button>
    </li>
  )
}

function PostForm(props: Pick<GuestSession, 'outbox' | 'tellOutbox'>): ReactElement {
  const { outbox, tellOutbox } = props
  const strings = useStrings()
  const words = strings.posts
  const { draft, refusal } = outbox

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    tellOutbox({ type: 'post', key: randomKey() })
    // Puts the keyboard away, which would cover the sent post.
    event.currentTarget.querySelector('button')?.focus()
  }

  return (
    <form onSubmit={submit} className="grid gap-2">
      <textarea
        aria-label={words.label}
        aria-invalid={refusal !== null}
        placeholder={words.label}
        value={draft}
        onChange={(event) => tellOutbox({ type: 'write', draft: event.target.value })}
        maxLength={MAX_POST_LENGTH}
        rows={3}
        dir="auto"
        className="w-full resize-none rounded-2xl border border-muted/40 bg-panel px-4 py-3 caret-glow -outline-offset-1 placeholder:text-muted aria-invalid:border-bad"
      />
      {refusal && (
        <p role="alert" className="text-sm text-bad">
          {refusal === 'filtered' ? strings.words.filtered : words.refused}
        </p>
      )}
      <div className="flex flex-wrap items-start justify-between gap-2">
        <p className="text-sm text-muted tabular-nums">
          {draft.length} / {MAX_POST_LENGTH}
        </p>
        <Button type="submit" tone="primary" className="min-w-28">
          {words.send}
        </Button>
      </div>
    </form>
  )
}
