import type { NameRegister, Naming } from '@/lib/protocol/directed-room'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Approval } from '@/lib/protocol/participation'
import type { NamePolicy } from '@/lib/protocol/show-settings'
import type { GuestName, WaitingName } from '@/lib/protocol/show-state'
import { screenName } from '@/lib/show/word-filter'
import { isMadeUp, madeUpName } from './made-up-names'

const FOR_PRESENTER = 200
const NUMBERED_GUEST = /^Guest \d+$/

type NameReason = GuestState['nameReason']

export interface NameRules {
  policy(): NamePolicy
  /** Of made-up names. */
  language(): string
  /** The guest may not change their name now. */
  isFrozen(user: string): boolean
}

/** Decides what one audience's guests are called, and keeps the names that wait for the presenter. */
export class GuestNames {
  /** Of connected guests, in order of arrival. */
  private readonly waiting = new Map<string, { doubtful: boolean }>()
  /** By connected guest, why the name that they sent is not in use. */
  private readonly reasons = new Map<string, NameReason>()

  constructor(
    private readonly register: NameRegister,
    private readonly rules: NameRules,
  ) {}

  /** For a guest who connects. The relay stores what it returns. */
  arrived(user: string, sent: string | undefined): Naming {
    const known = this.register.get(user)
    const before = typedIn(known)
    const isChange = sent !== undefined && sent !== before && sent !== known?.name
    const refusal = isChange ? this.refusalOf(sent, user, known) : undefined
    const isTaken = isChange && !refusal && !known?.renamed
    const { naming, reason } = this.decide(
      user,
      isTaken ? { ...known, typedName: sent, nameStatus: 'pending' } : { ...known },
    )
    this.note(user, naming, reason)
    const isMoot = known?.renamed || this.rules.policy() === 'generated'
    if (refusal && !isMoot) this.reasons.set(user, refusal)
    return naming
  }

  left(user: string): void {
    this.waiting.delete(user)
    this.reasons.delete(user)
  }

  /** Returns an error, or nothing. */
  moderate(user: string, typed: string, approval: Approval): string | void {
    const known = this.register.get(user)
    if (!known || typedIn(known) !== typed) return 'That guest has typed another name since'
    this.rename(user, { ...known, typedName: typed, nameStatus: approval })
  }

  /** After a change of policy. Those who have left count too, since a leaderboard names them. */
  review(): void {
    for (const user of this.register.users()) this.rename(user, { ...this.register.get(user) })
  }

  reasonFor(user: string): NameReason {
    return this.register.get(user)?.renamed ? undefined : this.reasons.get(user)
  }

  /** For a presenter, who may see who is behind a made-up name. */
  withTyped(guest: GuestName): GuestName {
    const typed = this.register.get(guest.user)?.typedName
    return typed && typed !== guest.name && isMadeUp(guest.name) ? { ...guest, typed } : guest
  }

  forModeration(): WaitingName[] {
    const listed: WaitingName[] = []
    for (const [user, { doubtful }] of this.waiting) {
      if (listed.length === FOR_PRESENTER) break
      const { name = '', typedName: typed = '', renamed } = this.register.get(user) ?? {}
      if (!renamed) listed.push({ user, name, typed, ...(doubtful && { doubtful }) })
    }
    return listed
  }

  private refusalOf(sent: string, user: string, known: Naming | undefined): NameReason {
    if (known && this.rules.isFrozen(user)) return 'locked'
    return screenName(sent) === 'offensive' ? 'refused' : undefined
  }

  private rename(user: string, known: Naming): void {
    const { naming, reason } = this.decide(user, known)
    this.register.set(user, naming)
    if (this.reasons.has(user)) this.note(user, naming, reason)
  }

  private note(user: string, { typedName = '' }: Naming, reason: NameReason): void {
    this.reasons.set(user, reason)
    if (reason !== 'pending') this.waiting.delete(user)
    else this.waiting.set(user, { doubtful: screenName(typedName) !== 'clean' })
  }

  private decide(user: string, known: Naming): { naming: Naming; reason: NameReason } {
    if (known.renamed) return { naming: { name: known.name }, reason: undefined }
    const typedName = typedIn(known)
    const { nameStatus = 'pending' } = known
    const reason = this.reasonToHide(typedName, nameStatus)
    const name =
      typedName === undefined || reason
        ? this.standIn(user, known, reason)
        : this.register.distinct(typedName, user)
    return { naming: { name, typedName, nameStatus }, reason }
  }

  private reasonToHide(typed: string | undefined, status: string): NameReason {
    const policy = this.rules.policy()
    if (policy === 'generated') return 'generated'
    if (typed === undefined || status === 'approved') return undefined
    if (status === 'rejected') return 'refused'
    return policy === 'typed' && screenName(typed) === 'clean' ? undefined : 'pending'
  }

  /** A guest keeps the one that they have, so that they can still find themselves. */
  private standIn(user: string, { name = '', typedName }: Naming, reason: NameReason): string {
    const { register, rules } = this
    if (rules.policy() === 'typed' && reason === undefined) {
      const isNumbered = NUMBERED_GUEST.test(name)
      return isNumbered ? name : register.distinct(`Guest ${register.size + 1}`, user)
    }
    if (name !== typedName && isMadeUp(name)) return name
    const madeUp = madeUpName(user, rules.language(), (each) => register.isTaken(each, user))
    return register.distinct(madeUp, user)
  }
}

/** A record from before typed names were kept apart has only the name on show. */
function typedIn(known: Naming | undefined): string | undefined {
  if (!known || known.nameStatus !== undefined) return known?.typedName
  const { name = '' } = known
  return name === '' || NUMBERED_GUEST.test(name) ? undefined : name
}
