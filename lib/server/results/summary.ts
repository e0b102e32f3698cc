import { isDeepStrictEqual } from 'node:util'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { AudienceSummary } from '@/lib/protocol/results'
import { giveWay } from '@/lib/server/slices'
import type { Sight } from '@/lib/show/kinds/ballot-box'
import { boxFor } from '@/lib/show/kinds/box-for'
import { WordsBox } from '@/lib/show/kinds/words'
import type { AudienceRecord, PastRound } from './archive'

const NAMELESS: Sight = { results: true, isPresenter: true, approval: false, leaders: () => [] }

/** Counted by the same code as during the show. */
export async function recount(
  record: AudienceRecord,
  round: PastRound,
  words?: number,
): Promise<QuestionView> {
  const { question, number, winner, picked } = round
  const box = boxFor(question)
  for await (const page of record.answers(round)) {
    for (const { user, ...ballot } of page) {
      // A word is folded and filtered, which costs many times what reading it does.
      await giveWay()
      box.cast(user, ballot)
    }
  }
  if (box instanceof WordsBox) {
    for (const [word, approval] of await record.verdicts(round)) box.moderate(word, approval)
  }
  await giveWay()
  const { id, prompt } = question
  const closed = { open: false, revealed: true, timer: null, winner }
  const common = { id, prompt, round: number, answered: box.ballots.size, ...closed }
  return box.view(common, { ...NAMELESS, picked, words })
}

export async function summarize(record: AudienceRecord, frame: MapFrame): Promise<AudienceSummary> {
  const rounds: AudienceSummary['rounds'] = []
  for (const round of await record.rounds()) {
    const sameCity = isDeepStrictEqual(round.frame, frame)
    rounds.push({ question: await recount(record, round), sameCity })
  }
  const posts = await record.posts()
  return { rounds, posts, unreadable: record.unreadable || undefined }
}
