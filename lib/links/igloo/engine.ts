import { LastError, type Link } from '@/lib/links/link'
import { formatUri, type UriMessage } from '@/lib/protocol/igloo-uri'
import { IGLOO_LINK, type LinkStatus } from '@/lib/protocol/links'
import { errorMessage } from '@/lib/protocol/problem'
import { EngineSession, textIn, type EngineOutcome } from './session'
import type { EngineAddress } from './socket'

export interface EngineOptions {
  address: EngineAddress
  key: string
  date: () => number
  /** Between pings, and how long a reply may take. */
  beatMs?: number
}

export interface EngineLayer {
  id: string
  name: string
}

const BEAT_MS = 2000
/** In beats. A cue that has waited longer would change the room in the wrong scene. */
const STALE_AFTER = 3
const TOO_LATE = new Error('The engine took too long over earlier commands')

/** The client of an Igloo Core Engine. It signs in and subscribes again whenever it must. */
export class Engine implements Link {
  layers: EngineLayer[] = []
  readonly beatMs: number
  private conversation?: EngineSession
  private isSignedIn = false
  private hasFailed = false
  private isClosed = false
  private readonly lastError: LastError
  private turns: Promise<unknown> = Promise.resolve()
  private beatTimer?: ReturnType<typeof setTimeout>

  constructor(private readonly options: EngineOptions) {
    this.beatMs = options.beatMs ?? BEAT_MS
    this.lastError = new LastError(options.date)
    void this.beat()
  }

  get status(): LinkStatus {
    const { protocol, host, port } = this.options.address
    const { length } = this.layers
    const layers = this.isSignedIn ? `, ${length} ${length === 1 ? 'layer' : 'layers'}` : ''
    return {
      name: IGLOO_LINK,
      state: this.isSignedIn ? 'connected' : this.hasFailed ? 'failed' : 'waiting',
      detail: `${host}:${port} over ${protocol.toUpperCase()}${layers}`,
      lastError: this.lastError.latest,
    }
  }

  /**
   * Commands go in order. Rejects with the cause if the engine is away or refuses. `givenMs` is on
   * the clock of `performance.now`.
   */
  command(line: string, givenMs = performance.now()): Promise<void> {
    return this.inTurn(() => this.say([line], givenMs + STALE_AFTER * this.beatMs))
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.beatTimer)
    this.conversation?.end()
  }

  private async beat(): Promise<void> {
    await this.inTurn(() => this.say([], Infinity)).catch(() => {})
    if (!this.isClosed) this.beatTimer = setTimeout(() => void this.beat(), this.beatMs)
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turns.then(work)
    this.turns = done.catch((error: unknown) => this.lastError.note(errorMessage(error)))
    return done
  }

  private async say(lines: string[], staleMs: number): Promise<void> {
    const refuseIfStale = (): void => {
      if (performance.now() > staleMs) throw TOO_LATE
    }
    refuseIfStale()
    // Loading a session may keep an engine from answering for a while.
    const patienceMs = this.beatMs * (lines.length > 0 ? STALE_AFTER : 1)
    const attempt = async (): Promise<EngineOutcome> => {
      const conversation = await this.signedIn()
      refuseIfStale()
      const outcome = await conversation.say(lines, patienceMs)
      this.isSignedIn = outcome.isAuthorised
      return outcome
    }
    const { error } = await attempt()
      // An engine that has restarted since the last ping refused it, so it is safe to repeat.
      .then((outcome) => (outcome.isAuthorised ? outcome : attempt()))
      .catch((cause: unknown) => this.fail(cause))
    if (error)
      throw new Error(`The engine refused ${lines[0]?.replace(/\?.*/, '') ?? 'a ping'}: ${error}`)
  }

  private async signedIn(): Promise<EngineSession> {
    if (this.isClosed) throw new Error('Kupol is stopping')
    const { address, key } = this.options
    if (!this.conversation || this.conversation.isOver) {
      const listener = {
        heard: (message: UriMessage) => this.hear(message),
        troubled: (problem: string) => this.lastError.note(problem),
      }
      this.conversation = new EngineSession(address, listener)
      this.isSignedIn = false
    }
    const { conversation } = this
    if (this.isSignedIn) return conversation

    const login = formatUri({ path: 'apikey', query: [['value', key]] })
    if (!(await conversation.say([login], this.beatMs)).isAuthorised)
      throw new Error('It refuses the API key')
    this.layers = []
    await conversation.say(['layerList/subscribe', 'layerList/get'], this.beatMs)
    return conversation
  }

  private fail(cause: unknown): never {
    if (cause === TOO_LATE) throw TOO_LATE
    this.isSignedIn = false
    this.hasFailed = true
    const { host, port } = this.options.address
    const isRefused = (cause as NodeJS.ErrnoException).code === 'ECONNREFUSED'
    const why = isRefused ? 'Nothing listens there' : errorMessage(cause)
    throw new Error(`No contact with the engine at ${host}:${port}. ${why}`)
  }

  private hear({ path, query }: UriMessage): void {
    if (path !== 'layerList/get') return
    this.layers = query.flatMap(([key, layer]) => {
      if (key !== 'layer' || typeof layer === 'string') return []
      const id = textIn(layer, 'id')
      return id ? [{ id, name: textIn(layer, 'name') ?? '' }] : []
    })
  }
}
