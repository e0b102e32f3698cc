import type { Participant } from '@/lib/protocol/directed-room'
import {
  ThumbnailResponse,
  type DomeThumbnail,
  type ThumbnailRequest,
} from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'
import { Throttle, type Timing } from '@/lib/show/scheduling'

const GAP_MS = 1000
const NONE: DomeThumbnail = { type: 'DomeThumbnail', jpeg: null }

interface ThumbnailViewer {
  /** It has asked since it was last sent one. So at most one is ever on its way to it. */
  isWaiting: boolean
  has: DomeThumbnail
}

/** Fetches a small picture from one of the dome's pages, while some client waits for one. */
export class Thumbnails {
  private readonly viewers = new Map<Participant, ThumbnailViewer>()
  private readonly requests: Throttle
  private latest = NONE
  private source?: Participant
  private isAsked = false
  /** On a slow network two replies can follow one request. The page takes the second for delivered. */
  private hasMissedOne = false

  constructor(
    private readonly chooseSource: () => Participant | undefined,
    timing: Timing,
  ) {
    this.requests = new Throttle(() => this.ask(), timing)
  }

  want(client: Participant): void {
    this.viewers.set(client, { isWaiting: true, has: this.viewers.get(client)?.has ?? NONE })
    this.handOut()
    this.requests.request(GAP_MS)
  }

  remove(client: Participant): void {
    if (!this.viewers.delete(client) || this.viewers.size > 0) return
    // It would be out of date by the time that the next viewer came.
    this.latest = NONE
    this.isAsked = false
  }

  /** Takes a page's `ThumbnailResponse`. One for each request counts. */
  note(page: Participant, message: JsonObject): void {
    if (page !== this.source) return
    this.hasMissedOne = !this.isAsked
    if (this.hasMissedOne) return
    const jpeg = ThumbnailResponse.safeParse(message).data?.jpeg
    if (jpeg === undefined) return
    this.isAsked = false
    const display = page.isDisplay ? page.user : undefined
    this.latest = jpeg ? { type: 'DomeThumbnail', jpeg, display } : NONE
    this.handOut()
  }

  dispose(): void {
    this.requests.cancel()
  }

  private ask(): void {
    if (![...this.viewers.values()].some(({ isWaiting }) => isWaiting)) return
    const source = this.chooseSource()
    if (source !== this.source) {
      this.source = source
      this.latest = NONE
      this.handOut()
    }
    this.isAsked = true
    const ifChanged = this.latest !== NONE && !this.hasMissedOne
    source?.send({ type: 'ThumbnailRequest', ifChanged } satisfies ThumbnailRequest)
    this.requests.request(GAP_MS)
  }

  private handOut(): void {
    for (const [client, viewer] of this.viewers) {
      if (!viewer.isWaiting || viewer.has === this.latest) continue
      this.viewers.set(client, { isWaiting: false, has: this.latest })
      client.send(this.latest)
    }
  }
}
