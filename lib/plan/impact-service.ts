import type { ImpactName, ImpactReport, Impacts } from '@/lib/protocol/impacts'
import type { Change, Scenario } from '@/lib/protocol/plan'
import type { Site } from './site'

export interface ImpactTurn {
  /** Of the requests that wait in one lane, only the latest is done. Results come in order. */
  lane?: string
  signal?: AbortSignal
}

export interface ImpactMapOptions extends ImpactTurn {
  /** In pixels. By default, as sharp as a dome needs. */
  width?: number
}

export interface SingleChanges {
  base: Scenario
  /** Each is tried alone, on top of the base plan. */
  changes: readonly Change[]
  impacts: readonly ImpactName[]
  signal?: AbortSignal
}

/** What one of `SingleChanges.changes` would do. `before` is with the base plan. */
export type OnSingleChange = (index: number, impacts: Partial<Impacts>) => void

/**
 * The impacts of the city on show, computed off the server's thread. A request that is overtaken in
 * its lane or aborted gives `undefined`. One that a change of city overtakes is done on the new city.
 */
export interface ImpactService {
  /** The city as a plan finds it. `undefined` for a city of format 1, and while a new one is read. */
  readonly site: Site | undefined
  /** Resolves once `site` is that of the city on show. It never rejects. */
  siteReady(): Promise<Site | undefined>
  /** Tells when the city or `site` has changed, after which figures must be asked for again. */
  watch(listener: () => void): () => void

  /** Never rejects: what cannot be computed is `null`, with the reason. */
  figures(scenario: Scenario, turn?: ImpactTurn): Promise<ImpactReport | undefined>
  /** Gives way to all other requests after each change. Resolves when done or aborted. */
  tryEach(request: SingleChanges, onResult: OnSingleChange): Promise<void>
  /** A PNG of a raster such as `impact/sun`. It is clear for an impact that the city cannot give. */
  map(
    raster: string,
    scenario: Scenario,
    options?: ImpactMapOptions,
  ): Promise<Uint8Array | undefined>
}
