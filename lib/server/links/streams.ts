import { join } from 'node:path'
import type { Viewer } from '@/lib/links/link'
import { NdiLink } from '@/lib/links/ndi/ndi-link'
import { runtimeCandidates } from '@/lib/links/ndi/runtime'
import { SharedScreens } from '@/lib/links/shared-screens'
import { NEXT, type StreamName } from '@/lib/protocol/live'
import type { Service } from '@/lib/protocol/service'
import type { LinkContext } from './link-context'
import type { LivePageSocket } from './live-socket'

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
  show(name: StreamName, page: LivePageSocket, service: Service): () => void {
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
      frame: (frame) => page.offer(frame),
      lost: (problem) => page.lose(problem),
    })
  }

  /** The server sets the pace, because a browser slows the timers of a tab that is out of sight. */
  share(name: string, page: LivePageSocket, service: Service): () => void {
    const share = this.screensOf(service).share(name, () =>
      page.refuse(`Another dashboard now shares as "${name}"`),
    )
    let isAsked = false
    const pace = setInterval(() => {
      if (!isAsked) page.tell({ type: NEXT })
      isAsked = true
    }, SHARED_FRAME_MS)
    page.onFrame((frame) => {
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

type WatchStream = (viewer: Viewer) => () => void

/** Shows the first of these streams that has a picture, and has a problem only when all have. */
function watchEither(streams: readonly WatchStream[], viewer: Viewer): () => void {
  const states = streams.map((): { frame?: Buffer; problem?: string } => ({}))
  let shown: Buffer | string | undefined

  function update(): void {
    const frame = states.find((state) => state.frame)?.frame
    const problems = states.map((state) => state.problem)
    // A picture that has gone must go at once, also while another stream is still being looked for.
    const isLost = problems.every(Boolean) || shown instanceof Buffer
    const next = frame ?? (isLost ? problems.filter(Boolean).join('. ') : undefined)
    if (next === undefined || next === shown) return
    shown = next
    if (typeof next === 'string') viewer.lost(next)
    else viewer.frame(next)
  }

  const stops = streams.map((watch, at) => {
    const become = (state: (typeof states)[number]): void => {
      states[at] = state
      update()
    }
    return watch({ frame: (frame) => become({ frame }), lost: (problem) => become({ problem }) })
  })
  return () => stops.forEach((stop) => stop())
}
