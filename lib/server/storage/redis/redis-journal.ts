import type { MapFrame } from '@/lib/city/model/map-frame'
import type { WriteQueue } from '@/lib/server/storage/write-queue'
import type { Journal } from '@/lib/show/show-store'
import type { Command } from './client'
import { SessionWrites } from './session-writes'

export interface JournalOptions extends Pick<Journal, 'load'> {
  queue: WriteQueue<Command[]>
  frame: () => MapFrame | null
}

export function redisJournal(sessionId: string, { queue, load, frame }: JournalOptions): Journal {
  const writes = new SessionWrites(sessionId)
  const keep = (key: string, write: Command[]): void =>
    void queue.keep(`${sessionId} ${key}`, write)
  let posts = 0

  return {
    load,
    saveShow: (snapshot) => keep('show', writes.show(snapshot)),
    savePeak: (guests) => queue.keepUnhurried(`${sessionId} peak`, writes.peak(guests)),
    saveRound: (round, title) => keep(`round ${round.number}`, writes.round(round, title, frame())),
    deleteRound: (round) => keep(`no round ${round}`, writes.noRound(round)),
    saveAnswer: (answer) => queue.attempt(writes.answer(answer)),
    deleteAnswer: (round, user) => keep(`no answer ${round} ${user}`, writes.noAnswer(round, user)),
    saveWord: (word) => keep(`word ${word.round} ${word.word}`, writes.word(word)),
    savePost: (post) => queue.attempt(writes.post(post, posts++)),
    saveApproval: (post, approval) => keep(`approval ${post}`, writes.approval(post, approval)),
    saveUpvote: (upvote, up) => queue.attempt(writes.upvote(upvote, up)),
  }
}
