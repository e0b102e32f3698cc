import type { Approval } from '@/lib/protocol/participation'

/** With approval turned off, what nobody has judged counts as approved. */
export function inEffect(approval: Approval, needsApproval: boolean): Approval {
  return approval === 'pending' && !needsApproval ? 'approved' : approval
}

/**
 * Texts in order of their count, and among equals, of who got there first. They are kept in
 * buckets, and a crowd of n makes only about √n different counts, so the top is cheap to find.
 */
export class ModeratedRanking<Key> {
  private readonly places = new Map<Key, { count: number; approval: Approval }>()
  private readonly buckets: Record<Approval, Map<number, Set<Key>>> = {
    pending: new Map(),
    approved: new Map(),
    rejected: new Map(),
  }

  set(key: Key, count: number, approval: Approval): void {
    this.delete(key)
    this.places.set(key, { count, approval })
    const buckets = this.buckets[approval]
    buckets.set(count, (buckets.get(count) ?? new Set<Key>()).add(key))
  }

  delete(key: Key): void {
    const place = this.places.get(key)
    if (!place) return
    this.places.delete(key)
    const buckets = this.buckets[place.approval]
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
    const pending = this.top(limit / 2, ['pending'])
    const rejected = this.top(limit / 10, ['rejected'])
    const approved = this.top(limit - pending.length - rejected.length, ['approved'])
    return [...pending, ...approved, ...rejected]
  }

  private top(limit: number, approvals: Approval[]): Key[] {
    const buckets = approvals.flatMap((approval) => [...this.buckets[approval]])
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
