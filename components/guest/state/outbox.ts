import * as z from 'zod/mini'
import { readStoredJson, writeStored } from '@/components/ui/storage'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Approval, PostResponse, UpvoteResponse } from '@/lib/protocol/participation'

type OutboxRequest = Extract<GuestRequest, { type: 'PostRequest' | 'UpvoteRequest' }>
type OutboxReply = PostResponse | UpvoteResponse

/** What must outlive the page. */
interface Unsent {
  /** The post that is being typed. */
  draft: string
  /** The first is sent, as often as it takes, until it gets a final reply. */
  queue: OutboxRequest[]
}

/** A guest's posts and upvotes on their way to being stored. */
export interface Outbox extends Unsent {
  /** Acknowledged, but perhaps not yet in the guest's own state. */
  delivered: OutboxRequest[]
  /** Why the latest post was refused. */
  refusal: string | null
}

export type OutboxEvent =
  | { type: 'write'; draft: string }
  | { type: 'post'; key: string }
  | { type: 'upvote'; post: string; up: boolean }
  | { type: 'reply'; reply: OutboxReply }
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
      const post: OutboxRequest = { type: 'PostRequest', key: event.key, text }
      return { ...outbox, draft: '', refusal: null, queue: [...outbox.queue, post] }
    }
    case 'upvote': {
      const upvote: OutboxRequest = { type: 'UpvoteRequest', post: event.post, up: event.up }
      return { ...outbox, queue: [...outbox.queue, upvote] }
    }
    case 'reply':
      return settle(outbox, event.reply)
    case 'state':
      return { ...outbox, delivered: [] }
  }
}

function settle(outbox: Outbox, reply: OutboxReply): Outbox {
  const [sent, ...queue] = outbox.queue
  if (!sent || reply.retry || subjectOf(sent) !== subjectOf(reply)) return outbox
  if (reply.error === '') return { ...outbox, queue, delivered: [...outbox.delivered, sent] }
  if (sent.type === 'UpvoteRequest') return { ...outbox, queue }
  // The text comes back to be mended, unless the guest has begun another.
  return { ...outbox, queue, draft: outbox.draft || sent.text, refusal: reply.reason ?? 'invalid' }
}

function subjectOf(message: OutboxRequest | OutboxReply): string {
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
  for (const request of [...delivered, ...queue]) {
    if (request.type !== 'PostRequest' || posts.has(request.key)) continue
    const progress = queue.includes(request) ? 'sending' : 'sent'
    posts.set(request.key, { key: request.key, text: request.text, progress })
  }
  return [...posts.values()].reverse()
}

/** As it will be once everything has arrived. */
export function upvotedPosts({ delivered, queue }: Outbox, own: GuestState | null): Set<string> {
  const upvoted = new Set(own?.upvoted)
  for (const request of [...delivered, ...queue]) {
    if (request.type !== 'UpvoteRequest') continue
    if (request.up) upvoted.add(request.post)
    else upvoted.delete(request.post)
  }
  return upvoted
}

const StoredOutbox = z.object({
  code: z.string(),
  draft: z.string(),
  queue: z.array(
    z.union([
      z.object({ type: z.literal('PostRequest'), key: z.string(), text: z.string() }),
      z.object({ type: z.literal('UpvoteRequest'), post: z.string(), up: z.boolean() }),
    ]),
  ),
})

export function recallUnsent(code: string): Unsent | null {
  const stored = readStoredJson('outbox', StoredOutbox)
  return stored?.code === code ? { draft: stored.draft, queue: stored.queue } : null
}

export function rememberUnsent(code: string, { draft, queue }: Unsent): void {
  if (draft || queue.length > 0) writeStored('outbox', JSON.stringify({ code, draft, queue }))
  else if (recallUnsent(code)) writeStored('outbox', null)
}
