import type { GuestRequest } from '@/lib/protocol/guest-request'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Approval, PostResponse, UpvoteResponse } from '@/lib/protocol/participation'

type Letter = Extract<GuestRequest, { type: 'PostRequest' | 'UpvoteRequest' }>
type Reply = PostResponse | UpvoteResponse

/** What must outlive the page. */
export interface Unsent {
  /** The post that is being typed. */
  draft: string
  /** The first is sent, as often as it takes, until it gets a final reply. */
  queue: Letter[]
}

/** A guest's posts and upvotes on their way to being stored. */
export interface Outbox extends Unsent {
  /** Acknowledged, but perhaps not yet in the guest's own state. */
  delivered: Letter[]
  /** Why the latest post was refused. */
  refusal: string | null
}

export type OutboxEvent =
  | { type: 'write'; draft: string }
  | { type: 'post'; key: string }
  | { type: 'upvote'; post: string; up: boolean }
  | { type: 'reply'; reply: Reply }
  | { type: 'state' }

export function createOutbox(unsent: Unsent | null): Outbox {
  return { draft: '', queue: [], ...unsent, delivered: [], refusal: null }
}

export function reduceOutbox(outbox: Outbox, event: OutboxEvent): Outbox {
  switch (event.type) {
    case 'write':
      return { ...outbox, draft: event.draft, refusal: null }
    case 'post': {
      const text = outbox.draft.replace(/\s+/g, ' ').trim()
      if (!text) return outbox
      const post: Letter = { type: 'PostRequest', key: event.key, text }
      return { ...outbox, draft: '', refusal: null, queue: [...outbox.queue, post] }
    }
    case 'upvote': {
      const upvote: Letter = { type: 'UpvoteRequest', post: event.post, up: event.up }
      return { ...outbox, queue: [...outbox.queue, upvote] }
    }
    case 'reply':
      return settle(outbox, event.reply)
    case 'state':
      return { ...outbox, delivered: [] }
  }
}

function settle(outbox: Outbox, reply: Reply): Outbox {
  const [sent, ...queue] = outbox.queue
  if (!sent || reply.retry || subjectOf(sent) !== subjectOf(reply)) return outbox
  if (reply.error === '') return { ...outbox, queue, delivered: [...outbox.delivered, sent] }
  if (sent.type === 'UpvoteRequest') return { ...outbox, queue }
  // The text comes back to be mended, unless the guest has begun another.
  return { ...outbox, queue, draft: outbox.draft || sent.text, refusal: reply.reason ?? 'invalid' }
}

function subjectOf(message: Letter | Reply): string {
  return 'key' in message ? message.key : `${message.post} ${message.up}`
}

export interface OwnPost {
  key: string
  text: string
  progress: Approval | 'sent' | 'sending'
}

/** Newest first. */
export function ownPosts({ delivered, queue }: Outbox, own: GuestState | null): OwnPost[] {
  const posts = new Map<string, OwnPost>()
  for (const { key, text, approval } of own?.posts ?? []) {
    posts.set(key, { key, text, progress: approval })
  }
  for (const letter of [...delivered, ...queue]) {
    if (letter.type !== 'PostRequest' || posts.has(letter.key)) continue
    const progress = queue.includes(letter) ? 'sending' : 'sent'
    posts.set(letter.key, { key: letter.key, text: letter.text, progress })
  }
  return [...posts.values()].reverse()
}

/** As it will be once everything has arrived. */
export function upvotedPosts({ delivered, queue }: Outbox, own: GuestState | null): Set<string> {
  const upvoted = new Set(own?.upvoted)
  for (const letter of [...delivered, ...queue]) {
    if (letter.type !== 'UpvoteRequest') continue
    if (letter.up) upvoted.add(letter.post)
    else upvoted.delete(letter.post)
  }
  return upvoted
}
