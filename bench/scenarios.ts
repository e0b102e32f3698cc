import { setTimeout as sleep } from 'node:timers/promises'
import { Audience } from './audience'
import { startKupol, startPlainWs, startSocketIo, type Contender } from './contenders'
import type { LeanSocket } from './lean-socket'

export const BURST = 20
const MESSAGE_BYTES = 200
const MESSAGE = `${'{"type":"Tick","text":"'.padEnd(MESSAGE_BYTES - 2, 'x')}"}`

/** The contenders take turns in each pass, so that a noisy minute hurts them alike. */
const PASSES = 5
const roundsAPass = (guests: number): number => (guests > 1000 ? 2 : 5)

/** In the order Kupol, the plain loop, Socket.IO. */
export type ByContender = number[]

export interface Measurements {
  guests: number
  burstMs: ByContender
  singleMs: ByContender
  answerMs: ByContender
  joinMs: ByContender
  retainedBytes: ByContender
  residentBytes: ByContender
}

type Figure = Exclude<keyof Measurements, 'guests'>
type Trial = (audience: Audience) => Promise<number>
type Trials = Partial<Record<Figure, Trial>>

const BROADCASTS: Trials = {
  burstMs: (audience) => audience.broadcast(MESSAGE, BURST),
  singleMs: (audience) => audience.broadcast(MESSAGE, 1),
}

export async function measure(guests: number, data: string): Promise<Measurements> {
  const show = await startKupol(data, 'show')
  const presenter = await show.joinClient()
  const kupolShow = new Entrant(show, { answerMs: voting(presenter, guests) })
  const kupolPlain = new Entrant(await startKupol(data, 'plain'), BROADCASTS)
  const plainWs = new Entrant(await startPlainWs(), { ...BROADCASTS, answerMs: echoing })
  const socketIo = new Entrant(await startSocketIo(), BROADCASTS)
  const entrants = [kupolShow, kupolPlain, plainWs, socketIo]

  for (const entrant of entrants) await entrant.warmUpAndWeigh(guests)
  for (let pass = 0; pass < PASSES; pass++) {
    for (const entrant of entrants) await entrant.runPass(guests)
  }
  presenter.destroy()
  for (const entrant of entrants) await entrant.audience.dispose()

  const against = (kupol: Entrant, figure: Figure): ByContender =>
    [kupol, plainWs, socketIo].flatMap((entrant) => entrant.median(figure) ?? [])
  return {
    guests,
    burstMs: against(kupolPlain, 'burstMs'),
    singleMs: against(kupolPlain, 'singleMs'),
    answerMs: against(kupolShow, 'answerMs'),
    joinMs: against(kupolShow, 'joinMs'),
    retainedBytes: against(kupolShow, 'retainedBytes'),
    residentBytes: against(kupolShow, 'residentBytes'),
  }
}

/** A contender, its trials and their results. */
class Entrant {
  readonly audience: Audience
  private readonly samples = new Map<string, number[]>()

  constructor(
    contender: Contender,
    private readonly trials: Trials,
  ) {
    this.audience = new Audience(contender)
  }

  /** Memory is what the first crowd adds to a server that has had none. */
  async warmUpAndWeigh(guests: number): Promise<void> {
    const { server } = this.audience.contender
    const before = await server.memory()
    await this.audience.join(guests)
    await rest(guests)
    const after = await server.memory()
    const retained = after.heapUsed + after.external - before.heapUsed - before.external
    this.record('retainedBytes', retained / guests)
    this.record('residentBytes', (after.rss - before.rss) / guests)

    await this.runTrials(guests, () => {})
    await this.audience.leave()
  }

  async runPass(guests: number): Promise<void> {
    this.record('joinMs', await this.audience.join(guests))
    await this.runTrials(guests, (figure, ms) => this.record(figure, ms))
    await this.audience.leave()
  }

  median(figure: Figure): number | undefined {
    const sorted = this.samples.get(figure)?.sort((a, b) => a - b)
    return sorted?.[sorted.length >> 1]
  }

  private async runTrials(
    guests: number,
    keep: (figure: string, ms: number) => void,
  ): Promise<void> {
    for (const [figure, trial] of Object.entries(this.trials)) {
      for (let round = 0; round < roundsAPass(guests); round++) {
        await rest(guests)
        keep(figure, await trial(this.audience))
      }
    }
  }

  private record(figure: string, value: number): void {
    this.samples.set(figure, [...(this.samples.get(figure) ?? []), value])
  }
}

/** Long enough for the last round's states and garbage to be out of the way. */
const rest = (guests: number): Promise<void> => sleep(150 + guests / 50)

const answerTo = (question: string): object => ({ type: 'AnswerRequest', question, value: 'yes' })

const echoing: Trial = (audience) => {
  const answer = JSON.stringify(answerTo('q1'))
  return audience.allSend(answer, answer)
}

/** Asks a new question each round, so that every answer is a new row in the database. */
function voting(presenter: LeanSocket, guests: number): Trial {
  let asked = 0
  return async (audience) => {
    const id = `q${++asked}`
    const options = ['yes', 'no'].map((option) => ({ id: option, label: option }))
    const question = { id, kind: 'choice', prompt: 'Well?', options }
    presenter.send(JSON.stringify({ type: 'ShowRequest', action: 'ask', question }))
    await presenter.next('{"type":"ShowResponse","error":""}')
    await rest(guests)
    const counted = { ...answerTo(id), type: 'AnswerResponse', error: '' }
    return audience.allSend(JSON.stringify(answerTo(id)), JSON.stringify(counted))
  }
}
