import { setTimeout } from 'node:timers/promises'
import { formatUri } from '@/lib/protocol/igloo-uri'
import type { Engine } from './engine'

const LAYER_NAME = 'Kupol'
/** How often to look for a new layer, which an engine may take a moment to make. */
const LOOKS = 10

/** Kupol's own web view layer in the room. It is made once, and used again. */
export class Panorama {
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
