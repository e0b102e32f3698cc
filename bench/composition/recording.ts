import { setTimeout as sleep } from 'node:timers/promises'
import { connect, type RelayConnection } from '@/lib/client/node'
import type { JsonObject } from '@/lib/protocol/json'
import { KNOWS_PLANS, RELAY_PATH, type Greeting } from '@/lib/protocol/relay'
import { ShowResponse } from '@/lib/protocol/show-request'
import { PresenterShowState } from '@/lib/protocol/show-state'
import type { ShowStep } from './moments'

const GUESTS = 60
/** A step is over once the dome has been sent nothing for this long. */
const QUIET_MS = 600
const PATIENCE_MS = 120_000

/** Presents the show on stage to a rehearsal audience, and keeps what the dome is sent. */
export class Recording {
  private readonly connections: RelayConnection[]
  private messages: JsonObject[] = []
  private heardMs = 0
  private state?: PresenterShowState
  private response?: ShowResponse

  constructor(port: number, tokens: { host: string; client: string }) {
    const url = `ws://127.0.0.1:${port}${RELAY_PATH}`
    const join = (greeting: Greeting, onMessage: (message: JsonObject) => void): RelayConnection =>
      connect({ url, greeting, onMessage, onStatus() {} })
    this.connections = [
      join({ token: tokens.client }, (message) => {
        this.state = PresenterShowState.safeParse(message).data ?? this.state
        this.response = ShowResponse.safeParse(message).data ?? this.response
      }),
      join({ token: tokens.host, knows: [KNOWS_PLANS] }, (message) => {
        // No audience sees the rehearsal's label.
        this.messages.push('rehearsal' in message ? { ...message, rehearsal: false } : message)
        this.heardMs = performance.now()
      }),
    ]
  }

  /** Every scene that the city can have, both branches included, or those that are `picked`. */
  async *steps(picked: readonly string[]): AsyncGenerator<ShowStep> {
    const { scenes } = await this.until('a dome', (state) => state.hostConnected)
    const unknown = picked.find((id) => !scenes.some((scene) => scene.id === id))
    if (unknown) throw new Error(`No scene is "${unknown}". There are: ${scenes.map(idOf).join()}`)
    const settings = { approval: false, reactions: false, posts: false }
    await this.command('configure', { settings })
    await this.command('rehearse', { guests: GUESTS })
    await this.until('the guests', ({ guests }) => guests === GUESTS)

    const isPicked = ({ id }: { id: string }): boolean => picked.length === 0 || picked.includes(id)
    for (const scene of scenes.slice(0, scenes.findLastIndex(isPicked) + 1)) {
      // Later scenes look at what was built.
      const builds = scene.question !== null && 'pieces' in scene.question
      if (scene.lacks?.length || !(isPicked(scene) || builds)) continue
      await this.command('goto', { scene: scene.id })
      if (!scene.question) {
        yield await this.step(scene.id, '')
        continue
      }
      await this.command('open')
      await this.untilQuiet(({ question }) => (question?.answered ?? 0) > GUESTS / 2)
      yield await this.step(scene.id, 'open')
      await this.command('reveal')
      yield await this.step(scene.id, 'revealed')
    }
  }

  close(): void {
    for (const connection of this.connections) connection.close()
  }

  private async step(scene: string, phase: ShowStep['phase']): Promise<ShowStep> {
    await this.untilQuiet(({ impactsPending }) => !impactsPending)
    return { scene, phase, messages: this.messages.splice(0) }
  }

  private async command(action: string, fields: object = {}): Promise<void> {
    this.response = undefined
    this.connections[0]?.send({ type: 'ShowRequest', action, ...fields })
    await this.until(`a reply to ${action}`, () => this.response !== undefined)
    const { error } = ShowResponse.parse(this.response)
    if (error) throw new Error(`${action} was refused: ${error}`)
    this.heardMs = performance.now()
  }

  private async untilQuiet(isDone: (state: PresenterShowState) => boolean): Promise<void> {
    await this.until(
      'the show to rest',
      (state) => isDone(state) && performance.now() > this.heardMs + QUIET_MS,
    )
  }

  private async until(
    what: string,
    isDone: (state: PresenterShowState) => boolean,
  ): Promise<PresenterShowState> {
    for (
      const endMs = performance.now() + PATIENCE_MS;
      performance.now() < endMs;
      await sleep(50)
    ) {
      if (this.state && isDone(this.state)) return this.state
    }
    throw new Error(`Waited in vain for ${what}, in the scene "${this.state?.scene.id}"`)
  }
}

const idOf = ({ id }: { id: string }): string => id
