import { parseJson } from '@/lib/protocol/json'
import { LIVE_BEAT_MS, LIVE_PATH, LiveNews, type LiveWish } from '@/lib/protocol/live'

export interface LiveListener {
  /** A broken connection is told as `lost`. */
  news(news: LiveNews): void
  frame?(frame: Blob): void
}

const RETRY_MS = 1000
/** Counted in beats rather than time, so that a page that was busy is not misjudged. */
const SILENT_BEATS_ALLOWED = 3

/** A live socket to the server that served this page. It comes back until refused or closed. */
export class LiveSocket {
  private socket?: WebSocket
  private silentBeats = 0
  private timer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly greeting: LiveWish & { token: string },
    private readonly listener: LiveListener,
  ) {
    this.open()
  }

  send(data: string | Blob): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(data)
  }

  close(): void {
    clearTimeout(this.timer)
    if (!this.socket) return
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null
    this.socket.close()
    this.socket = undefined
  }

  private open(): void {
    const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}${LIVE_PATH}`)
    this.socket = socket
    this.silentBeats = 0
    socket.onopen = (): void => socket.send(JSON.stringify(this.greeting))
    socket.onmessage = ({ data }): void => this.receive(data)
    socket.onclose = (): void => this.lost()
    this.beat()
  }

  private receive(data: unknown): void {
    this.silentBeats = 0
    if (data instanceof Blob) return this.listener.frame?.(data)
    const news = LiveNews.safeParse(parseJson(String(data))).data
    if (news?.type === 'refused') this.close()
    if (news) this.listener.news(news)
  }

  private beat(): void {
    if (this.silentBeats++ > SILENT_BEATS_ALLOWED) this.lost()
    else this.timer = setTimeout(() => this.beat(), LIVE_BEAT_MS)
  }

  private lost(): void {
    this.close()
    this.timer = setTimeout(() => this.open(), RETRY_MS)
    this.listener.news({
      type: 'lost',
      problem: `There is no connection to ${LIVE_PATH} on the server`,
    })
  }
}
