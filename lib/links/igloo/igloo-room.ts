import { setTimeout } from 'node:timers/promises'
import { isOverdue, OVERDUE } from '@/lib/links/link'
import type { ShowPlugin } from '@/lib/protocol/directed-room'
import { IglooRequest, isIglooType, type IglooResponse } from '@/lib/protocol/igloo'
import { formatUri } from '@/lib/protocol/igloo-uri'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import type { Engine } from './engine'

const NO_ROOM = 'This show has no Igloo room. Start Kupol with --igloo and --igloo-key'
const MOST_WAITING = 1000

/** Does what one service asks of the room. */
export class IglooRoom {
  private readonly panorama: Panorama
  private panoramas: Promise<unknown> = Promise.resolve()
  private waiting = 0

  constructor(
    private readonly engine: Engine,
    private readonly panoramaUrl: () => string,
  ) {
    this.panorama = new Panorama(engine)
  }

  async obey(request: IglooRequest): Promise<void> {
    if (this.waiting >= MOST_WAITING)
      throw new Error(`${MOST_WAITING} commands are already waiting`)
    this.waiting++
    await this.start(request, performance.now()).finally(() => this.waiting--)
  }

  private start(request: IglooRequest, givenMs: number): Promise<void> {
    // A panorama takes several commands. What follows may need its layer, or would add another.
    if (request.type === 'IglooRequest') {
      return this.panoramas.then(() => this.engine.command(request.command.trim(), givenMs))
    }
    const shown = this.panoramas.then(() => this.panorama.show(this.panoramaUrl(), givenMs))
    this.panoramas = shown.catch(() => {})
    return shown
  }
}

/** Answers a show's Igloo requests, also to say that it has no room. */
export function iglooPlugin(room: () => IglooRoom | undefined): ShowPlugin {
  async function outcomeOf(message: JsonObject): Promise<string> {
    const request = IglooRequest.safeParse(message)
    if (!request.success) return describeProblem(request.error)
    if (isOverdue(message)) return OVERDUE
    return (
      room()
        ?.obey(request.data)
        .then(() => '', errorMessage) ?? NO_ROOM
    )
  }

  return {
    intercept(sender, message) {
      if (sender.role !== 'client' || !isIglooType(message.type)) return false
      void outcomeOf(message).then((error) =>
        sender.send({ type: 'IglooResponse', error } satisfies IglooResponse),
      )
      return true
    },
  }
}

const LAYER_NAME = 'Kupol'
/** How often to look for a new layer, which an engine may take a moment to make. */
const LOOKS = 10

/** Kupol's own web view layer in the room. It is made once, and used again. */
class Panorama {
  /** For an engine that names new layers itself. */
  private madeId?: string

  constructor(private readonly engine: Engine) {}

  async show(url: string, givenMs: number): Promise<void> {
    await this.engine.command('layerList/get', givenMs)
    const id = this.existing() ?? (await this.add())
    await this.send('layer/contextual/url/set', { id, url })
    await this.send('layer/general/enabled/set', { id, value: '1' })
  }

  private existing(): string | undefined {
    return this.engine.layers.find(({ id, name }) => id === this.madeId || name === LAYER_NAME)?.id
  }

  private async add(): Promise<string> {
    const before = new Set(this.engine.layers.map(({ id }) => id))
    await this.send('layer/add', { type: 'WEBVIEW', name: LAYER_NAME })
    for (let look = 0; look < LOOKS; look++) {
      await this.send('layerList/get')
      this.madeId = this.engine.layers.find(({ id }) => !before.has(id))?.id
      if (this.madeId) return this.madeId
      await setTimeout(this.engine.beatMs / LOOKS)
    }
    throw new Error('The engine did not add a web view layer')
  }

  private send(path: string, values: Record<string, string> = {}): Promise<void> {
    return this.engine.command(formatUri({ path, query: Object.entries(values) }))
  }
}
