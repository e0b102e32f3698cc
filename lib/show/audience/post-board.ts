import type { Approval, Post } from '@/lib/protocol/participation'
import type { StoredPost, StoredUpvote } from '@/lib/show/show-store'
import { isDoubtful } from './free-text'
import { inEffect, ModeratedRanking } from './moderated-ranking'

const MOST_UPVOTED = 8
const NEWEST = 4
/** How far back to look for the newest that may be shown. */
const RECENT = 200
const FOR_PRESENTER = 200

export interface PinnedPost extends StoredPost {
  approval: Approval
  doubtful: boolean
  votes: number
}

/** Picked by name: a post's author and key are not for others. */
export const publicPost = ({ id, text, votes }: PinnedPost): Post => ({ id, text, votes })

/** The posts that are stored, with their votes. */
export class PostBoard {
  private readonly inOrder: PinnedPost[] = []
  private readonly byId = new Map<string, PinnedPost>()
  private readonly byAuthor = new Map<string, PinnedPost[]>()
  private readonly upvotes = new Map<string, Set<string>>()
  private readonly ranking = new ModeratedRanking<PinnedPost>()

  get size(): number {
    return this.byId.size
  }

  get(id: string): PinnedPost | undefined {
    return this.byId.get(id)
  }

  /** Only if the audience may see it. */
  getShown(id: string, needsApproval: boolean): PinnedPost | undefined {
    const post = this.byId.get(id)
    return post && inEffect(post, needsApproval) === 'approved' ? post : undefined
  }

  writtenBy(user: string): readonly PinnedPost[] {
    return this.byAuthor.get(user) ?? []
  }

  upvotedBy(user: string): ReadonlySet<string> {
    return this.upvotes.get(user) ?? new Set()
  }

  add(stored: StoredPost): void {
    if (this.byId.has(stored.id)) return
    const post = { ...stored, doubtful: isDoubtful(stored.text), votes: 0 }
    this.inOrder.push(post)
    this.byId.set(post.id, post)
    this.byAuthor.set(post.user, [...this.writtenBy(post.user), post])
    this.rank(post)
  }

  upvote({ post: id, user }: StoredUpvote, up: boolean): void {
    const post = this.byId.get(id)
    const upvoted = this.upvotes.get(user) ?? new Set()
    if (!post || upvoted.has(id) === up) return
    if (up) upvoted.add(id)
    else upvoted.delete(id)
    this.upvotes.set(user, upvoted)
    post.votes += up ? 1 : -1
    this.rank(post)
  }

  moderate(post: PinnedPost, approval: Approval): void {
    post.approval = approval
    this.rank(post)
  }

  /** The most upvoted, then the newest, which would otherwise never get a vote. */
  shown(needsApproval: boolean): PinnedPost[] {
    const top = this.ranking.shown(MOST_UPVOTED, needsApproval)
    const others = this.inOrder
      .slice(-RECENT)
      .filter((post) => !top.includes(post) && this.getShown(post.id, needsApproval))
    return [...top, ...others.slice(-NEWEST).reverse()]
  }

  forModeration(): PinnedPost[] {
    return this.ranking.forModeration(FOR_PRESENTER)
  }

  private rank(post: PinnedPost): void {
    this.ranking.set(post, post.votes, post)
  }
}
