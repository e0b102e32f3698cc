import { createHash } from 'node:crypto'
import {
  MAX_POST_LENGTH,
  MAX_POSTS_A_GUEST,
  type Approval,
  type Post,
} from '@/lib/protocol/participation'
import type { Journal, StoredRun, StoredPost, StoredUpvote } from '@/lib/show/show-store'
import { notStored, refused, STORED, type RequestResult } from '@/lib/show/verdict'
import { readFreeText, isDoubtful, inEffect, ModeratedRanking } from './moderation'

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
    stored?: Pick<StoredRun, 'posts' | 'upvotes'>,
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

  async post(sent: Omit<StoredPost, 'id' | 'approval'>): Promise<RequestResult> {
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

  async upvote(upvote: StoredUpvote, up: boolean, needsApproval: boolean): Promise<RequestResult> {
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

  moderate(post: RankedPost, approval: Approval): void {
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

const MOST_UPVOTED = 8
const NEWEST = 4
/** How far back to look for the newest that may be shown. */
const RECENT = 200
const FOR_PRESENTER = 200

export interface RankedPost extends StoredPost {
  approval: Approval
  doubtful: boolean
  votes: number
}

/** Picked by name: a post's author and key are not for others. */
export const publicPost = ({ id, text, votes }: RankedPost): Post => ({ id, text, votes })

/** The posts that are stored, with their votes. */
class PostBoard {
  private readonly inOrder: RankedPost[] = []
  private readonly byId = new Map<string, RankedPost>()
  private readonly byAuthor = new Map<string, RankedPost[]>()
  private readonly upvotes = new Map<string, Set<string>>()
  private readonly ranking = new ModeratedRanking<RankedPost>()

  get size(): number {
    return this.byId.size
  }

  get(id: string): RankedPost | undefined {
    return this.byId.get(id)
  }

  /** Only if the audience may see it. */
  getShown(id: string, needsApproval: boolean): RankedPost | undefined {
    const post = this.byId.get(id)
    return post && inEffect(post, needsApproval) === 'approved' ? post : undefined
  }

  writtenBy(user: string): readonly RankedPost[] {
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

  moderate(post: RankedPost, approval: Approval): void {
    post.approval = approval
    this.rank(post)
  }

  /** The most upvoted, then the newest, which would otherwise never get a vote. */
  shown(needsApproval: boolean): RankedPost[] {
    const top = this.ranking.shown(MOST_UPVOTED, needsApproval)
    const others = this.inOrder
      .slice(-RECENT)
      .filter((post) => !top.includes(post) && this.getShown(post.id, needsApproval))
    return [...top, ...others.slice(-NEWEST).reverse()]
  }

  forModeration(): RankedPost[] {
    return this.ranking.forModeration(FOR_PRESENTER)
  }

  private rank(post: RankedPost): void {
    this.ranking.set(post, post.votes, post)
  }
}
