import { isDeepStrictEqual } from 'node:util'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { QuestionView } from '@/lib/protocol/question-view'
import { PastPlan, type AudienceSummary } from '@/lib/protocol/results'
import { giveWay } from '@/lib/server/slices'
import type { BallotBox, Visibility } from '@/lib/show/kinds/ballot-box'
import { boxFor } from '@/lib/show/kinds/table'
import type { AudienceRecord, PastRound } from './archive'

const NAMELESS: Omit<Visibility, 'map'> = {
  results: true,
  isPresenter: true,
  approval: false,
  leaders: () => [],
}

/** With its verdicts on words, and no answers yet. */
export async function emptyBoxOf(record: AudienceRecord, round: PastRound): Promise<BallotBox> {
  const box = boxFor(round.question)
  const moderation = box.moderation?.()
  if (!moderation) return box
  for (const [word, approval] of await record.verdicts(round)) moderation.restore(word, approval)
  return box
}

/** Counted by the same code as during the show. */
export async function recount(record: AudienceRecord, round: PastRound): Promise<BallotBox> {
  const box = await emptyBoxOf(record, round)
  for await (const page of record.answers(round)) {
    for (const { user, ...ballot } of page) {
      // A word is folded and filtered, which costs many times what reading it does.
      await giveWay()
      box.cast(user, ballot)
    }
  }
  await giveWay()
  return box
}

function viewOf(box: BallotBox, round: PastRound): QuestionView {
  const { question, number, winner, picked, built, effect, frame } = round
  const { id, prompt } = question
  const closed = { open: false, revealed: true, timer: null, winner, impacts: box.impacts, effect }
  return box.view(
    { id, prompt, round: number, answered: box.ballots.size, ...closed },
    { ...NAMELESS, picked, built, map: frame ?? { widthM: 0, heightM: 0 } },
  )
}

export async function summarize(record: AudienceRecord, frame: MapFrame): Promise<AudienceSummary> {
  const rounds: AudienceSummary['rounds'] = []
  for (const round of await record.rounds()) {
    const sameCity = isDeepStrictEqual(round.frame, frame)
    rounds.push({ question: viewOf(await recount(record, round), round), sameCity })
  }
  const posts = await record.posts()
  const stored = await record.plan()
  const plan = stored && {
    ...PastPlan.parse(stored),
    sameCity: isDeepStrictEqual(stored.frame, frame),
  }
  return { rounds, posts, plan, unreadable: record.unreadable || undefined }
}
