import { isDeepStrictEqual } from 'node:util'
import * as z from 'zod'
import type { QuestionView } from '@/lib/protocol/question-view'
import { AudienceList, AudienceSummary, RESULT_ROUTES } from '@/lib/protocol/results'
import { ShowResponse } from '@/lib/protocol/show-request'
import { Line } from './line'
import { Phone, WithQuestion, type Totals } from './phone'
import { countOf, QUESTIONS, tallyIn, type SoakQuestion, type Tally } from './questions'
import { TOKENS, type Site } from './site'

/** The dome is reloaded in the middle of every so many audiences. */
const DOME_RELOAD_EVERY = 5
const Announcement = z.object({ code: z.string() })

const joinAsDome = (site: Site): Promise<Line> =>
  Line.join(site.nextRelay(), { token: TOKENS.host, resume: true })

/** A dome and a presenter that stay, and play to one audience after another. */
export class Venue {
  readonly totals: Totals = { answers: 0, refusedAsLate: 0, returns: 0, tallies: 0 }
  readonly mismatches: string[] = []
  private played = 0
  private lastCode = ''

  private constructor(
    private readonly site: Site,
    private readonly random: () => number,
    private dome: Line,
    private readonly presenter: Line,
  ) {}

  static async open(site: Site, random: () => number): Promise<Venue> {
    const dome = await joinAsDome(site)
    const presenter = await Line.join(site.nextRelay(), { token: TOKENS.client })
    const venue = new Venue(site, random, dome, presenter)
    await venue.command({ action: 'configure', settings: { approval: false } })
    return venue
  }

  async play(guests: number): Promise<void> {
    const { site, random, totals } = this
    const isNew = ({ code }: { code: string }): boolean => code !== this.lastCode
    const { code } = await this.dome.sees('server_code', Announcement, isNew)
    this.lastCode = code
    this.played++

    const join = (greeting: object): Promise<Line> => Line.join(site.nextRelay(), greeting)
    const phones = Array.from({ length: guests }, () => new Phone({ join, code, random, totals }))
    await Promise.all(phones.map((phone) => phone.connect()))
    const counts: Tally[] = []
    for (const asked of QUESTIONS) counts.push(await this.ask(asked, phones))
    await this.command({ action: 'end' })
    await Promise.all(phones.flatMap(({ line }) => line?.closed ?? []))
    await this.checkResults(counts)
  }

  private async ask(asked: SoakQuestion, phones: Phone[]): Promise<Tally> {
    const { question } = asked
    for (const phone of phones) phone.counted = undefined
    await this.command({ action: 'ask', question })
    const reloads = asked === QUESTIONS[1] && this.played % DOME_RELOAD_EVERY === 0
    await Promise.all([
      ...phones.map((phone) => phone.takePart(asked)),
      reloads && this.reloadDome(),
    ])

    const late = (half: number): Promise<void>[] =>
      phones.filter((_, at) => at % 2 === half).map((phone) => phone.answerAtTheLastMoment(asked))
    await Promise.all([...late(0), this.command({ action: 'reveal' }), ...late(1)])

    const count = countOf(phones.flatMap(({ counted }) => counted ?? []))
    const isOut = (state: { question: QuestionView }): boolean =>
      state.question.id === question.id && state.question.revealed
    const viewers = {
      presenter: this.presenter,
      dome: this.dome,
      phone: phones.find(({ line }) => line)?.line,
    }
    for (const [who, line] of Object.entries(viewers)) {
      const state = await line?.sees('ShowState', WithQuestion, isOut)
      if (state) this.compare(`the ${who}'s`, state.question, count)
    }
    return count
  }

  private async reloadDome(): Promise<void> {
    this.dome.drop()
    this.dome = await joinAsDome(this.site)
    const { code } = await this.dome.sees('server_code', Announcement)
    if (code !== this.lastCode) this.mismatches.push(`Audience ${this.played} lost its code`)
  }

  /** The results are counted again from the store, so this checks what was written. */
  private async checkResults(counts: Tally[]): Promise<void> {
    const get = async (path: string): Promise<unknown> =>
      JSON.parse(await this.site.get(this.site.nextPort(), path, TOKENS.client))
    const { audiences } = AudienceList.parse(await get(RESULT_ROUTES.list))
    const id = audiences.find(({ endedAt }) => endedAt !== null)?.id ?? ''
    const { rounds } = AudienceSummary.parse(await get(RESULT_ROUTES.audience + id))
    for (const [at, count] of counts.entries())
      this.compare('the stored', rounds[at]?.question, count)
  }

  private compare(whose: string, view: QuestionView | undefined, count: Tally): void {
    this.totals.tallies++
    const tally = view && tallyIn(view)
    if (isDeepStrictEqual(tally, count)) return
    this.mismatches.push(
      `Audience ${this.played}: ${whose} ${view?.kind ?? ''} tally is ${JSON.stringify(tally)}, ` +
        `but the phones counted ${JSON.stringify(count)}`,
    )
  }

  private async command(fields: object): Promise<void> {
    const request = { type: 'ShowRequest', ...fields }
    const { error } = await this.presenter.ask(request, 'ShowResponse', ShowResponse)
    if (error) throw new Error(`A command was refused: ${error}`)
  }
}
