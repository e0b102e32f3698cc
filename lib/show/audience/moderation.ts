// Guests' free text: how it is read, and what of it may be shown.
import { cleanText } from '@/lib/protocol/clean-text'
import type { Approval } from '@/lib/protocol/participation'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import { screenText } from '@/lib/show/word-filter'

const VISIBLE = /(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{N}\p{S}\p{P}]/u
/** Code units. Far more than any text keeps, and few enough to cost nothing. */
const MOST_READ = 4096

/** A word or a post, cleaned like a name and on one line. */
export function readFreeText(sent: string, maxLength: number): ParsedInput<string> {
  const line = sent.trimStart().slice(0, MOST_READ).replace(/\s+/g, ' ')
  const value = cleanText(line, maxLength).normalize()
  if (!VISIBLE.test(value)) return refused('invalid', 'The text is empty')
  if (screenText(value) !== 'offensive') return { value }
  return refused('filtered', 'The word filter stopped that text')
}

/** Text that the filter is unsure of is shown only on the presenter's word. */
export const isDoubtful = (text: string): boolean => screenText(text) !== 'clean'

/** What is known of a text: the presenter's verdict, and the word filter's doubt. */
export interface ModerationState {
  approval: Approval
  doubtful: boolean
}

/** With approval turned off, what nobody has judged or doubted counts as approved. */
export function inEffect(
  { approval, doubtful }: ModerationState,
  needsApproval: boolean,
): Approval {
  return approval === 'pending' && !needsApproval && !doubtful ? 'approved' : approval
}

type Queue = Approval | 'doubtful'

/**
 * Texts in order of their count, and among equals, of who got there first. They are kept in
 * buckets, and a crowd of n makes only about √n different counts, so the top is cheap to find.
 */
export class ModeratedRanking<Key> {
  private readonly places = new Map<Key, { count: number; queue: Queue }>()
  private readonly buckets: Record<Queue, Map<number, Set<Key>>> = {
    doubtful: new Map(),
    pending: new Map(),
    approved: new Map(),
    rejected: new Map(),
  }

  set(key: Key, count: number, { approval, doubtful }: ModerationState): void {
    this.delete(key)
    const queue = approval === 'pending' && doubtful ? 'doubtful' : approval
    this.places.set(key, { count, queue })
    const buckets = this.buckets[queue]
    buckets.set(count, (buckets.get(count) ?? new Set<Key>()).add(key))
  }

  delete(key: Key): void {
    const place = this.places.get(key)
    if (!place) return
    this.places.delete(key)
    const buckets = this.buckets[place.queue]
    const bucket = buckets.get(place.count)
    bucket?.delete(key)
    if (bucket?.size === 0) buckets.delete(place.count)
  }

  /** The top of what the audience may see. */
  shown(limit: number, needsApproval: boolean): Key[] {
    return this.top(limit, needsApproval ? ['approved'] : ['approved', 'pending'])
  }

  /** What waits comes first, but a flood of it leaves room to take back an earlier verdict. */
  forModeration(limit: number): Key[] {
    const pending = this.top(limit / 2, ['doubtful', 'pending'])
    const rejected = this.top(limit / 10, ['rejected'])
    const approved = this.top(limit - pending.length - rejected.length, ['approved'])
    return [...pending, ...approved, ...rejected]
  }

  private top(limit: number, queues: Queue[]): Key[] {
    const buckets = queues.flatMap((queue) => [...this.buckets[queue]])
    const found: Key[] = []
    for (const [, bucket] of buckets.sort(([a], [b]) => b - a)) {
      for (const key of bucket) {
        if (found.length >= limit) return found
        found.push(key)
      }
    }
    return found
  }
}
