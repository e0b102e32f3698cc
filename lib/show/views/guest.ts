import type { GuestShowState, GuestState } from '@/lib/protocol/guest-state'
import { inEffect } from '@/lib/show/audience/moderated-ranking'
import { publicPost } from '@/lib/show/audience/post-board'
import type { Performance } from '@/lib/show/performance'
import { commonView, questionView } from './common'
import type { Situation } from './situation'

/** Guests who gave the same answer get the same object, so a crowd costs a few encodings. */
export function guestViews(
  situation: Situation,
  { session, round, polls, posts }: Performance,
): (user: string) => GuestShowState {
  const { settings } = situation.repertoire
  const question = questionView(situation, 'guest')
  const ballots = round && polls.boxOf(round).ballots
  const common = {
    ...commonView(situation),
    code: session.code,
    reactions: settings.reactions,
    posts: settings.posts ? posts.board.shown(settings.approval).map(publicPost) : null,
  }
  const views = new Map<unknown, GuestShowState>()

  return (user) => {
    const answer = ballots?.get(user)?.value ?? null
    const key = Array.isArray(answer) ? JSON.stringify(answer) : answer
    const view = views.get(key) ?? { ...common, question: question && { ...question, answer } }
    views.set(key, view)
    return view
  }
}

export function ownState(
  { stage, guests, names, repertoire }: Situation,
  performance: Performance,
  user: string,
): GuestState {
  const { progress, polls, posts } = performance
  const firstRound = stage.names?.get(user)?.firstRound
  return {
    type: 'GuestState',
    name: guests.nameOf(user) ?? '',
    nameReason: names?.reasonFor(user),
    firstRound,
    steering: progress.steering === user,
    score: polls.scoreboard.scoreOf(user, firstRound),
    posts: posts.board.writtenBy(user).map((post) => ({
      id: post.id,
      key: post.key,
      text: post.text,
      approval: inEffect(post, repertoire.settings.approval),
    })),
    upvoted: [...posts.board.upvotedBy(user)],
  }
}
