import { randomUUID } from 'node:crypto'
import * as z from 'zod'
import { AnswerResponse, type AnswerValue } from '@/lib/protocol/answer'
import { PostResponse } from '@/lib/protocol/participation'
import { QuestionView } from '@/lib/protocol/question-view'
import type { Line } from './line'
import type { SoakQuestion } from './questions'

export const WithQuestion = z.object({ question: QuestionView })

/** What happened in a run, for its report. */
export interface Totals {
  answers: number
  refusedAsLate: number
  returns: number
  tallies: number
}

export interface PhoneOptions {
  join: (greeting: object) => Promise<Line>
  code: string
  random: () => number
  totals: Totals
}

/** One guest, who keeps its own record of what it was told had counted. */
export class Phone {
  /** Its last acknowledged answer to the question on show. */
  counted: AnswerValue | undefined
  /** `undefined` while it is away. */
  line: Line | undefined
  private readonly device = randomUUID()

  constructor(private readonly options: PhoneOptions) {}

  async connect(): Promise<Line> {
    const { join, code } = this.options
    return (this.line = await join({ token: code, name: 'Guest', device: this.device }))
  }

  /** Does one of the things that phones do during a question. */
  async takePart(asked: SoakQuestion): Promise<void> {
    const { random } = this.options
    const line = this.line ?? (await this.comeBack())
    const value = asked.answerFor(random())
    const habit = random()

    if (habit < 0.05) return
    if (habit < 0.15) {
      // It drops before the acknowledgement, so it cannot know whether the answer arrived.
      line.send({ type: 'AnswerRequest', question: asked.question.id, value })
      line.drop()
      return this.mustCount(await this.comeBack(), asked, value)
    }
    await this.mustCount(line, asked, value)
    if (habit < 0.25) {
      await this.mustCount(line, asked, asked.answerFor(random()))
    } else if (habit < 0.3) {
      // It changes network, and the server still has its old socket.
      await this.comeBack()
      await line.closed
    } else if (habit < 0.4) {
      line.drop()
      this.line = undefined
    } else if (habit < 0.45) {
      line.send({ type: 'ReactionRequest', reaction: 'wow' })
      const post = { type: 'PostRequest', key: asked.question.id, text: 'Why there?' }
      await line.ask(post, 'PostResponse', PostResponse)
    }
  }

  /** An answer that races the close counts if, and only if, it is acknowledged. */
  async answerAtTheLastMoment(asked: SoakQuestion): Promise<void> {
    const { random, totals } = this.options
    if (!this.line || random() > 0.1) return
    const { reason } = await this.answer(this.line, asked, asked.answerFor(random()))
    if (reason === 'closed') totals.refusedAsLate++
    else if (reason) throw new Error(`A late answer was refused as "${reason}"`)
  }

  private comeBack(): Promise<Line> {
    this.options.totals.returns++
    return this.connect()
  }

  private async mustCount(line: Line, asked: SoakQuestion, value: AnswerValue): Promise<void> {
    const { error } = await this.answer(line, asked, value)
    if (error) throw new Error(`An answer was refused: ${error}`)
  }

  private async answer(
    line: Line,
    { question }: SoakQuestion,
    value: AnswerValue,
  ): Promise<AnswerResponse> {
    const request = { type: 'AnswerRequest', question: question.id, value }
    const reply = await line.ask(request, 'AnswerResponse', AnswerResponse)
    if (reply.error) return reply
    this.counted = value
    this.options.totals.answers++
    return reply
  }
}
