import type { AnswerValue } from '@/lib/protocol/answer'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import { REACTIONS, type Reaction } from '@/lib/protocol/participation'
import { localize, type Text } from '@/lib/protocol/text'
import { favouring, seeded } from '@/lib/show/random'
import type { ShowRun } from '@/lib/show/show-run'

export const TICK_MS = 100

const SEED = 1
const TICKS_TO_THINK = { least: 3, most: 35 }
const MOST_TICKS_FOR_FIGURES = 30
const TICKS_BETWEEN_POSTS = 25
/** The chances in a tick. */
const CHANCE = { reaction: 0.3, upvote: 0.15 }
const ALL_REACTIONS = Object.keys(REACTIONS) as Reaction[]

const POSTS: Text[] = [
  { en: 'How tall is the tallest building?', sv: 'Hur hög är den högsta byggnaden?' },
  { en: 'Where does the map come from?', sv: 'Var kommer kartan ifrån?' },
  { en: 'Can we see the city at night?', sv: 'Kan vi få se staden på natten?' },
  { en: 'Who decides where new homes go?', sv: 'Vem bestämmer var det byggs bostäder?' },
  { en: 'What happens here in a flood?', sv: 'Vad händer här vid en översvämning?' },
  { en: 'Which street is the quietest?', sv: 'Vilken gata är tystast?' },
]

interface SimulationInput {
  run: ShowRun
  /** The simulated guests who are in the room. */
  users: readonly string[]
  language: string
  /** Free text waits for the presenter. */
  approval: boolean
}

type SimulatedRequest = [user: string, request: GuestRequest]

/** Decides what simulated guests send. The same course of a show gives the same requests. */
export class Simulation {
  private readonly random = seeded(SEED)
  private ticks = 0
  private posted = 0
  private waited = 0
  private poll?: { round: number; opinion: () => AnswerValue; dueTicks: Map<string, number> }

  tick(input: SimulationInput): SimulatedRequest[] {
    this.ticks++
    return [...this.answers(input), ...this.chatter(input), ...this.steering(input)]
  }

  private answers({ run, users, language }: SimulationInput): SimulatedRequest[] {
    const { round, polls } = run
    if (!round?.open) return []
    const { question, number } = round
    if (this.poll?.round !== number) {
      const [box, ground] = [polls.boxOf(round), run.ground()]
      // Builders go where the figures are worst, so they give those a moment to follow the scene.
      const awaitsFigures = box.build !== undefined && ground.isPending && !round.timer
      if (awaitsFigures && this.waited++ < MOST_TICKS_FOR_FIGURES) return []
      this.waited = 0
      const opinion = box.simulate(this.random, language, ground)
      this.poll = { round: number, opinion, dueTicks: new Map() }
    }

    const { opinion, dueTicks } = this.poll
    const { least, most } = TICKS_TO_THINK
    const longest = Math.min(most, (0.7 * (round.timer?.totalMs ?? Infinity)) / TICK_MS)
    return users.flatMap((user): SimulatedRequest[] => {
      const due = dueTicks.get(user) ?? this.ticks + least + this.random() * (longest - least)
      dueTicks.set(user, due > this.ticks ? due : Infinity)
      if (due > this.ticks) return []
      return [[user, { type: 'AnswerRequest', question: question.id, value: opinion() }]]
    })
  }

  private chatter({ run, users, language, approval }: SimulationInput): SimulatedRequest[] {
    const { random } = this
    const requests: GuestRequest[] = []
    const reaction = favouring(ALL_REACTIONS, random)
    if (reaction && random() < CHANCE.reaction) requests.push({ type: 'ReactionRequest', reaction })

    const text = POSTS[this.posted]
    if (text && this.ticks % TICKS_BETWEEN_POSTS === TICKS_TO_THINK.least) {
      const key = String(this.posted++)
      requests.push({ type: 'PostRequest', key, text: localize(text, [language]) })
    }
    const post = favouring(run.posts.board.shown(approval), random)
    if (post && random() < CHANCE.upvote) {
      requests.push({ type: 'UpvoteRequest', post: post.id, up: true })
    }

    return requests.flatMap((request): SimulatedRequest[] => {
      const user = users[Math.floor(random() * users.length)]
      return user ? [[user, request]] : []
    })
  }

  /** One who is handed the marker draws a figure of eight. */
  private steering({ run, users }: SimulationInput): SimulatedRequest[] {
    const user = run.progress.steering
    if (!user || !users.includes(user)) return []
    const angle = this.ticks / 20
    const point = { u: 0.5 + 0.2 * Math.sin(angle), v: 0.5 + 0.1 * Math.sin(2 * angle) }
    return [[user, { type: 'SteerRequest', ...point }]]
  }
}
