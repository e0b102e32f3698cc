import { errorMessage } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { loadFonts } from '@/lib/render/overlay/fonts'
import { disposeCity, loadCity, loadManifest, type City } from './load-city'

export interface CitySlotListener {
  /** What must be ready before another city can take this one's place. */
  prepareSwap(): Promise<void>
  onCity(): void
  /** `undefined` when it tries again. */
  onFailure(failure: string | undefined): void
}

/** Holds the server's city, and swaps in another in place, since a reload would end full screen. */
export class CitySlot {
  city?: City
  /** There unless the last try failed. It never rejects. */
  loading?: Promise<void>
  private following = Promise.resolve()

  constructor(
    private readonly content: Content,
    private readonly listener: CitySlotListener,
  ) {}

  /** Does nothing if the city is here or on its way. */
  load(): void {
    if (this.loading) return
    const loading: Promise<void> = Promise.all([loadCity(this.content), loadFonts()]).then(
      ([city]) => {
        if (this.loading !== loading) return disposeCity(city)
        this.city = city
        this.listener.onCity()
      },
      (error: unknown) => {
        if (this.loading !== loading) return
        this.loading = undefined
        this.listener.onFailure(errorMessage(error))
      },
    )
    this.loading = loading
    this.listener.onFailure(undefined)
  }

  /** If the server has another city, loads it and then swaps it in. */
  follow(): void {
    this.following = this.following
      .then(() => this.swap())
      .catch((error: unknown) => this.listener.onFailure(errorMessage(error)))
  }

  dispose(): void {
    if (this.city) disposeCity(this.city)
    this.loading = this.city = undefined
  }

  private async swap(): Promise<void> {
    this.load()
    this.listener.onFailure(undefined)
    await this.loading
    const shown = this.city
    // A server that is away is asked again when it returns.
    const served = await loadManifest(this.content).catch(() => shown?.manifest)
    if (!shown || JSON.stringify(served) === JSON.stringify(shown.manifest)) return
    const [city] = await Promise.all([loadCity(this.content), this.listener.prepareSwap()])
    if (this.city !== shown) return disposeCity(city)
    this.city = city
    this.listener.onCity()
    disposeCity(shown)
  }
}
