import { cleanText } from '@/lib/protocol/clean-text'
import type { Approval } from '@/lib/protocol/participation'
import { MAX_NAME_LENGTH } from '@/lib/protocol/relay'
import type { AudienceRequest } from '@/lib/protocol/show-request'
import type { Performance } from '@/lib/show/performance'
import type { Production } from '@/lib/show/production'

/** Does what a presenter asks about the guests and their texts. Returns an error, or nothing. */
export function moderate(
  production: Production,
  performance: Performance,
  request: AudienceRequest,
): string | void {
  const { guests, stage } = production
  if ('user' in request && request.user !== null && guests.nameOf(request.user) === undefined) {
    return 'There is no such guest'
  }

  switch (request.action) {
    case 'lock':
      stage.locked = request.on
      return
    case 'rename':
      return rename(production, request.user, request.name)
    case 'remove':
      guests.remove(request.user)
      return production.performances.forEach((each) => each.withdraw(request.user))
    case 'readmit':
      return guests.readmit(request.user)
    case 'steer':
      if (request.user !== null && guests.isRemoved(request.user)) return 'That guest is removed'
      return performance.update({ steering: request.user })
    case 'steerRandom':
      return steerAtRandom(production, performance)
    case 'moderateName': {
      const error = production.names?.moderate(request.user, request.name, request.approval)
      production.publisher.guestChanged(request.user)
      return error
    }
    case 'moderateWord':
      return performance.polls.moderateWord(performance.round, request.word, request.approval)
    case 'moderatePost':
      return judgePost(production, performance, request.post, request.approval)
    case 'feature': {
      const { post } = request
      const error = post === null ? '' : judgePost(production, performance, post, 'approved')
      return error || performance.update({ featured: post })
    }
  }
}

function rename({ guests, publisher }: Production, user: string, sent: string): string | void {
  const name = cleanText(sent, MAX_NAME_LENGTH)
  if (!name) return 'The name is empty'
  guests.rename(user, name)
  publisher.guestChanged(user)
}

function steerAtRandom({ guests }: Production, performance: Performance): string | void {
  const everyone = guests.latest(guests.count)
  const others = everyone.filter(({ user }) => user !== performance.progress.steering)
  const chosen = others[Math.floor(Math.random() * others.length)] ?? everyone[0]
  return chosen ? performance.update({ steering: chosen.user }) : 'No guest is connected'
}

function judgePost(
  { publisher }: Production,
  performance: Performance,
  id: string,
  approval: Approval,
): string | void {
  const post = performance.posts.board.get(id)
  if (!post) return 'There is no such post'
  performance.moderatePost(post, approval)
  publisher.guestChanged(post.user)
}
