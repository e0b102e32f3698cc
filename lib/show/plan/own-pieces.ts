import { isDeepStrictEqual } from 'node:util'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { GuestList } from '@/lib/protocol/directed-room'
import type { Scenario } from '@/lib/protocol/plan'
import type { ImpactEffect, OwnPiece } from '@/lib/protocol/plan-view'
import type { BuiltChange } from '@/lib/protocol/show-progress'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import type { BallotBox, PieceFate } from '@/lib/show/kinds/ballot-box'
import type { Timing } from '@/lib/show/scheduling'
import type { ShowRun } from '@/lib/show/show-run'
import { effectOf } from './figures'

interface OwnPiecesParts {
  audience: { readonly run: ShowRun | undefined }
  /** Without a rehearsal's guests, who have no phones to be told on. */
  realGuests: Pick<GuestList, 'nameOf'>
  impacts: Pick<ImpactService, 'tryEach'> | undefined
  onEffect: (user: string) => void
  timing: Pick<Timing, 'onError'>
}

interface RevealedPieces {
  round: number
  box: BallotBox
  built: BuiltChange[]
  fates: Map<string, PieceFate>
  effects: Map<string, ImpactEffect>
  /** What the pieces have been tried on. */
  base?: Scenario
}

/** What each guest's own piece came to, in the revealed `build` question on show. */
export class OwnPieces {
  private known: RevealedPieces | undefined
  private trying: AbortController | undefined

  constructor(private readonly parts: OwnPiecesParts) {}

  /** The same object for as long as the same outcome is on show. */
  get revealed(): RevealedPieces | undefined {
    const { run } = this.parts.audience
    const round = run?.round
    const built = round?.revealed ? round.built : undefined
    if (built === this.known?.built) return this.known
    this.forget()
    if (!run || !round || !built) return undefined
    const box = run.polls.boxOf(round)
    const fates = box.fates?.(built, run.ground().site) ?? new Map<string, PieceFate>()
    this.known = { round: round.number, box, built, fates, effects: new Map() }
    return this.known
  }

  of(user: string): OwnPiece | undefined {
    const { revealed } = this
    if (!revealed?.box.ballots.has(user)) return undefined
    const { built = null, support = null } = revealed.fates.get(user) ?? {}
    return { round: revealed.round, built, support, effect: revealed.effects.get(user) ?? null }
  }

  /** Has each piece tried alone on the plan that lacks the room's choice. */
  tryOn(base: Scenario): void {
    const { realGuests, impacts: service, onEffect, timing } = this.parts
    const { revealed } = this
    if (!revealed || isDeepStrictEqual(base, revealed.base)) return
    revealed.base = base
    this.trying?.abort()
    const { signal } = (this.trying = new AbortController())
    const { box, effects } = revealed
    const impacts = box.impacts ?? []
    const pieces = [...box.ballots].flatMap(([user, { value }]) => {
      const change = box.changeOf?.(value, `${DIRECTOR_ID_PREFIX}own`)
      return change && realGuests.nameOf(user) !== undefined ? [{ user, change }] : []
    })

    const changes = pieces.map(({ change }) => change)
    const trying = service?.tryEach({ base, changes, impacts, signal }, (at, figures) => {
      const user = pieces[at]?.user
      if (signal.aborted || user === undefined) return
      effects.set(
        user,
        effectOf(impacts, (name) => figures[name]),
      )
      onEffect(user)
    })
    trying?.catch(timing.onError)
  }

  forget(): void {
    this.trying?.abort()
    this.known = this.trying = undefined
  }
}
