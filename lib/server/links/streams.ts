import { join } from 'node:path'
import type { Viewer } from '@/lib/links/link'
import { NdiLink } from '@/lib/links/ndi/ndi-link'
import { runtimeCandidates } from '@/lib/links/ndi/runtime'
import { watchEither } from '@/lib/links/screens/either-stream'
import { SharedScreens } from '@/lib/links/screens/shared-screens'
import { NEXT, type StreamName } from '@/lib/protocol/live'
import type { Service } from '@/lib/protocol/service'
import type { LinkContext } from './link-context'
import type { LiveLine } from './live-line'

export interface NdiSettings {
  /** On, or on with the runtime at this path. */
  ndi?: boolean | string
  ndiSources: string[]
  /** Where NDI's installer says that it put the runtime. */
  ndiInstalledIn?: string
}

const SHARED_FRAME_MS = 1000 / 30
const NDI_IS_OFF = 'NDI is off: install the NDI runtime, and start Kupol with --ndi'

/** What an `ndi` layer can show: NDI sources, and screens shared from a dashboard. */
export class Streams {
  ndi?: NdiLink

  constructor(
    private readonly settings: NdiSettings,
    private readonly context: LinkContext,
  ) {}

  open(): void {
    if (this.settings.ndi) this.startNdi()
  }

  /** A screen goes before an NDI source of the same name, so it can stand in for one. */
  show(name: StreamName, line: LiveLine, service: Service): () => void {
    const screen = (viewer: Viewer): (() => void) =>
      this.screensOf(service).watch(name.stream, viewer)
    const source = (viewer: Viewer): (() => void) => {
      // An installed runtime is not started until it is wanted, since it listens on the network.
      if (this.settings.ndi ?? this.settings.ndiInstalledIn)
        return this.startNdi().watch(name, viewer)
      viewer.lost(NDI_IS_OFF)
      return () => {}
    }
    return watchEither(name.machine ? [source] : [screen, source], {
      frame: (frame) => line.offer(frame),
      lost: (problem) => line.lose(problem),
    })
  }

  /** The server sets the pace, because a browser slows the timers of a tab that is out of sight. */
  share(name: string, line: LiveLine, service: Service): () => void {
    const share = this.screensOf(service).share(name, () =>
      line.refuse(`Another dashboard now shares as "${name}"`),
    )
    let isAsked = false
    const pace = setInterval(() => {
      if (!isAsked) line.tell({ type: NEXT })
      isAsked = true
    }, SHARED_FRAME_MS)
    line.onFrame((frame) => {
      isAsked = false
      share.put(frame)
    })
    return () => {
      clearInterval(pace)
      share.end()
    }
  }

  private screensOf(service: Service): SharedScreens {
    return new SharedScreens(this.context.hub().bus, service.id)
  }

  private startNdi(): NdiLink {
    const { ndi, ndiSources, ndiInstalledIn } = this.settings
    return (this.ndi ??= new NdiLink({
      program: join(this.context.packageRoot, 'dist', 'ndi-process.js'),
      candidates: () =>
        runtimeCandidates(typeof ndi === 'string' ? ndi : undefined, ndiInstalledIn),
      addresses: ndiSources,
      date: Date.now,
    }))
  }
}
