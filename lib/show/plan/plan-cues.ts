import { isJsonObject } from '@/lib/protocol/json'
import type { Scenario } from '@/lib/protocol/plan'
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Round } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import type { HostTwin } from '@/lib/show/host'
import type { HostErrors } from '@/lib/show/host-errors'
import type { ShowRun } from '@/lib/show/show-run'
import { comingCues } from '@/lib/show/story/scenes'
import { CLEAR_MEDIA, mediaNamesIn } from '@/lib/twin/media'
import { INITIAL_TWIN, scenarioOf, type TwinState } from '@/lib/twin/state'
import { byId, planDifferences } from './differences'
import { cuesInEffect, isPlanEdit, storyPlan, withStory } from './story-plan'

interface PlanCuesParts {
  host: Pick<HostTwin, 'twin' | 'cue' | 'preload'>
  errors: Pick<HostErrors, 'note'>
  audience: { readonly run: ShowRun | undefined }
  active: { readonly show: Show }
  isPassedOver: (scene: Scene) => boolean
}

/** Sends the show's cues to the host, and with them what the story has changed in the plan. */
export class PlanCues {
  /** The story's plan as the picture last followed it. */
  private told = INITIAL_TWIN

  constructor(private readonly parts: PlanCuesParts) {}

  /** After loading a picture that already has this run's plan. */
  takeUp({ progress, polls }: ShowRun, show: Show): void {
    this.told = storyPlan(progress, show, polls)
  }

  /** A fresh start keeps nothing that was done by hand. */
  cue(cues: readonly TwinRequest[], { isFreshStart = false, clearsMedia = false } = {}): void {
    const { host, errors, audience, active, isPassedOver } = this.parts
    const isLeftOver = clearsMedia && host.twin.media && mediaNamesIn(cues).length === 0
    host.cue([...(isLeftOver ? [CLEAR_MEDIA] : []), ...cues.filter((cue) => !isPlanEdit(cue))])
    if (!audience.run) return
    const coming = comingCues(audience.run.progress, { show: active.show, isPassedOver })
    host.preload(mediaNamesIn(coming))
    const from = isFreshStart ? host.twin : this.told
    this.takeUp(audience.run, active.show)
    const { state, failures } = withStory(
      host.twin,
      { from, to: this.told },
      cues.filter(isPlanEdit),
    )
    host.cue(planDifferences(host.twin, state))
    for (const failure of failures) errors.note({ type: 'PlanResponse', ...failure })
  }

  /** The plan and the flood as they would be without a round's result, if that bears on them. */
  scenarioWithout(round: Round): Scenario | undefined {
    const { host, audience, active } = this.parts
    const { run } = audience
    const cues = run ? cuesInEffect(round, run.polls) : []
    const floods = cues.some(({ type }) => type === 'FloodRequest')
    if (!run || (!floods && !cues.some(isPlanEdit))) return undefined

    const rounds = run.progress.rounds.filter(({ number }) => number !== round.number)
    const to: TwinState = storyPlan({ ...run.progress, rounds }, active.show, run.polls)
    // The story cannot take back what it did to a change that was made by hand.
    const told = byId([...this.told.plan, ...to.plan])
    const named = cues
      .filter(isPlanEdit)
      .flatMap(({ changes }) => changes.filter(isJsonObject).map(({ id }) => id))
    if (host.twin.plan.some(({ id }) => !told.has(id) && named.includes(id))) return undefined

    const { plan } = withStory(host.twin, { from: this.told, to }).state
    return scenarioOf({ plan, flood: (floods ? to : host.twin).flood })
  }
}
