import { isDeepStrictEqual } from 'node:util'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { ImpactName, ImpactReport } from '@/lib/protocol/impacts'
import type { Scenario } from '@/lib/protocol/plan'
import type { ImpactEffect } from '@/lib/protocol/plan-view'
import type { Timing } from '@/lib/show/scheduling'

/** Figures for one scenario after another, with one request under way at a time. */
export class LatestFigures {
  /** Of the last scenario that was done. */
  report: ImpactReport | undefined
  private wanted: Scenario | undefined
  private done: Scenario | undefined
  private isWorking = false
  private stop = new AbortController()

  constructor(
    private readonly service: Pick<ImpactService, 'figures'> | undefined,
    private readonly lane: string,
    private readonly onDone: () => void,
    private readonly timing: Pick<Timing, 'onError'>,
  ) {}

  get isPending(): boolean {
    return this.service !== undefined && this.wanted !== this.done
  }

  want(scenario: Scenario): void {
    if (!isDeepStrictEqual(scenario, this.wanted)) this.wanted = scenario
    if (!this.isWorking && this.isPending) this.catchUp().catch(this.timing.onError)
  }

  /** For another city, or a director that has stopped. Nothing is done until the next `want`. */
  forget(): void {
    this.stop.abort()
    this.stop = new AbortController()
    this.report = this.wanted = this.done = undefined
    this.isWorking = false
  }

  private async catchUp(): Promise<void> {
    const { lane, stop } = this
    this.isWorking = true
    try {
      while (this.wanted && this.isPending) {
        const scenario = this.wanted
        const report = await this.service?.figures(scenario, { lane, signal: stop.signal })
        if (stop.signal.aborted || !report) return
        this.report = report
        this.done = scenario
        this.onDone()
      }
    } finally {
      if (!stop.signal.aborted) this.isWorking = false
    }
  }
}

/** Leaves out those that the city cannot give. */
export function effectOf(
  names: readonly ImpactName[],
  figureOf: (name: ImpactName) => Partial<ImpactEffect[string]> | null | undefined,
): ImpactEffect {
  const effect: ImpactEffect = {}
  for (const name of names) {
    const { before, now } = figureOf(name) ?? {}
    if (before !== undefined && now !== undefined) effect[name] = { before, now }
  }
  return effect
}
