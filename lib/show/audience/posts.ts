import { createHash } from 'node:crypto'
import { MAX_POST_LENGTH, MAX_POSTS_A_GUEST, type Approval } from '@/lib/protocol/participation'
import type { Journal, StoredPerformance, StoredPost, StoredUpvote } from '@/lib/show/show-store'
import { notStored, refused, STORED, type Verdict } from '@/lib/show/verdict'
import { readFreeText } from './free-text'
import { PostBoard, type PinnedPost } from './post-board'

const MAX_POSTS = 20_000
const MAX_UPVOTES_A_GUEST = 100
const ID_LENGTH = 12

/** Takes posts and upvotes. Like an answer, each is on the board only after it is stored. */
export class Posts {
  readonly board = new PostBoard()
  /** By author, the ids that are stored or on their way, so that a burst cannot pass the limit. */
  private readonly claimed = new Map<string, Set<string>>()

  constructor(
    private readonly journal: Journal,
    /** Unknown to guests, so that a post's id tells nothing of its author. */
    private readonly salt: string,
    stored?: Pick<StoredPerformance, 'posts' | 'upvotes'>,
  ) {
    for (const post of stored?.posts ?? []) {
      this.board.add(post)
      this.claimedBy(post.user).add(post.id)
    }
    for (const upvote of stored?.upvotes ?? []) this.board.upvote(upvote, true)
  }

  has(user: string, key: string): boolean {
    return this.board.writtenBy(user).some((post) => post.key === key)
  }

  async post(sent: Omit<StoredPost, 'id' | 'approval'>): Promise<Verdict> {
    const id = this.idOf(sent)
    const claimed = this.claimedBy(sent.user)
    if (!claimed.has(id) && claimed.size >= MAX_POSTS_A_GUEST) {
      return refused('limit', `The limit is ${MAX_POSTS_A_GUEST} posts a guest`)
    }
    if (this.board.size >= MAX_POSTS) return refused('limit', `The limit is ${MAX_POSTS} posts`)
    const text = readFreeText(sent.text, MAX_POST_LENGTH)
    if ('error' in text) return text

    // Also with approval off, so that turning it on takes back what nobody has read.
    const post: StoredPost = { ...sent, id, text: text.value, approval: 'pending' }
    claimed.add(id)
    if (!(await this.journal.savePost(post))) {
      claimed.delete(id)
      return notStored('post')
    }
    this.board.add(post)
    return STORED
  }

  async upvote(upvote: StoredUpvote, up: boolean, needsApproval: boolean): Promise<Verdict> {
    if (!this.board.getShown(upvote.post, needsApproval)) {
      return refused('invalid', 'There is no such post')
    }
    const upvoted = this.board.upvotedBy(upvote.user)
    if (up && !upvoted.has(upvote.post) && upvoted.size >= MAX_UPVOTES_A_GUEST) {
      return refused('limit', `The limit is ${MAX_UPVOTES_A_GUEST} upvotes a guest`)
    }
    if (!(await this.journal.saveUpvote(upvote, up))) return notStored('upvote')
    this.board.upvote(upvote, up)
    return STORED
  }

  moderate(post: PinnedPost, approval: Approval): void {
    this.board.moderate(post, approval)
    this.journal.saveApproval(post.id, approval)
  }

  private idOf({ user, key }: Pick<StoredPost, 'user' | 'key'>): string {
    const hash = createHash('sha256').update(JSON.stringify([this.salt, user, key]))
    return hash.digest('base64url').slice(0, ID_LENGTH)
  }

  private claimedBy(user: string): Set<string> {
    const claimed = this.claimed.get(user) ?? new Set()
    this.claimed.set(user, claimed)
    return claimed
  }
}
