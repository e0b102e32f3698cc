import type { Show } from '@/lib/protocol/show-file'
import { domeLanguage, type ShowSettings } from '@/lib/protocol/show-settings'
import { BUILT_IN_SHOW } from './built-in-show'
import type { ShowStore } from './show-store'

export interface LoadedShow {
  /** Missing if the file is, or if it has a mistake that keeps it from running. */
  show?: Show
  /** In a presenter's words, with what keeps it from running first. The list is capped. */
  problems: string[]
  /** The media files that are among its problems, by the names that it has for them. */
  badMedia?: string[]
}

/** Where a director gets its shows. */
export interface ShowSource {
  /** Answers at once, from what has been read already. */
  get(name: string): LoadedShow
  /** Calls the listener when a show or its problems change. Returns a function that stops it. */
  watch(listener: (name: string) => void): () => void
}

/** A service's settings, and the last version of its chosen show that worked. */
export class ActiveShow {
  settings: ShowSettings
  /** The built-in show stands in for one that has not worked since the server started. */
  show: Show = BUILT_IN_SHOW
  problems: string[] = []
  badMedia: string[] = []

  constructor(
    private readonly serviceId: string,
    private readonly store: ShowStore,
    private readonly source: ShowSource,
  ) {
    this.settings = store.loadSettings(serviceId)
    this.reload()
  }

  /** What the dome writes in. */
  get language(): string {
    return domeLanguage(this.settings, this.show.languages)
  }

  reload(): void {
    const { show, problems, badMedia = [] } = this.source.get(this.settings.show)
    this.badMedia = badMedia
    this.show = show ?? this.show
    this.problems = show || problems.length > 0 ? problems : [missing(this.settings.show)]
  }

  /** Returns an error, and changes nothing, if it names another show and that one cannot run. */
  configure(changes: Partial<ShowSettings>): string | void {
    const settings = { ...this.settings, ...changes }
    const isAnother = settings.show !== this.settings.show
    if (isAnother) {
      const { show, problems } = this.source.get(settings.show)
      if (!show) return problems[0] ?? missing(settings.show)
    }
    this.settings = settings
    this.store.saveSettings(this.serviceId, settings)
    if (isAnother) this.reload()
  }
}

const missing = (name: string): string => `There is no show named "${name}"`
