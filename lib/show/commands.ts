import { cleanText } from '@/lib/protocol/clean-text'
import type { DirectedRoom, GuestList } from '@/lib/protocol/directed-room'
import type { Approval } from '@/lib/protocol/participation'
import { MAX_NAME_LENGTH } from '@/lib/protocol/relay'
import type { ShowRequest } from '@/lib/protocol/show-request'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import type { ActiveShow } from './active-show'
import type { AudienceState } from './audience-state'
import type { HostTwin } from './host'
import type { Planning } from './plan/planning'
import type { Playback } from './playback'
import type { Publisher } from './publisher'
import type { ShowRun } from './show-run'
import { advance, isStale } from './story/advance'
import { withNoCues } from './story/progress'

export const NO_DOME = 'The show starts when the dome connects. Open the dome link first'

interface CommandsParts {
  planning: Pick<Planning, 'looks'>
  room: Pick<DirectedRoom, 'locked' | 'endSession'>
  audience: Readonly<AudienceState>
  active: ActiveShow
  playback: Pick<Playback, 'play' | 'followChosenShow' | 'endRehearsal'>
  host: Pick<HostTwin, 'twin' | 'cue'>
  publisher: Pick<Publisher, 'guestChanged'>
  /** Starts a rehearsal, or changes the number of its guests. */
  rehearse: (guests: number) => void
}

/** Does what presenters ask. Each method returns an error, or nothing. */
export class Commands {
  constructor(private readonly parts: CommandsParts) {}

  obey(request: ShowRequest): string | void {
    const { room, audience, active, playback, publisher } = this.parts
    const { run, guests } = audience
    // Another presenter was quicker, or the request was held up. Neither is the sender's mistake.
    if (run && isStale(request, run, active.show)) return
    if (request.action === 'configure') return this.configure(request.settings)
    if (!run) return NO_DOME
    if ('user' in request && request.user !== null && guests.nameOf(request.user) === undefined) {
      return 'There is no such guest'
    }

    switch (request.action) {
      case 'end':
        return room.endSession()
      case 'blackout':
        return run.update({ blackout: request.on })
      case 'arrange':
        return this.arrange(request.layers)
      case 'look':
        return this.parts.planning.looks.look(request.look)
          ? undefined
          : 'There is nothing like that to look at'
      case 'rehearse':
        return request.guests > 0 ? this.parts.rehearse(request.guests) : playback.endRehearsal()
      case 'lock':
        room.locked = request.on
        return
      case 'rename':
        return this.rename(request.user, request.name)
      case 'remove':
        guests.remove(request.user)
        for (const each of new Set([audience.real, run])) each?.withdraw(request.user)
        return
      case 'readmit':
        return guests.readmit(request.user)
      case 'steer':
        if (request.user !== null && guests.isRemoved(request.user)) return 'That guest is removed'
        return run.update({ steering: request.user })
      case 'steerRandom':
        return steerAtRandom(guests, run)
      case 'moderateName': {
        const error = audience.names?.moderate(request.user, request.name, request.approval)
        publisher.guestChanged(request.user)
        return error
      }
      case 'moderateWord':
        return run.polls.moderateWord(run.round, request.word, request.approval)
      case 'moderatePost':
        return this.moderatePost(run, request.post, request.approval)
      case 'feature': {
        const { post } = request
        const error = post === null ? '' : this.moderatePost(run, post, 'approved')
        return error || run.update({ featured: post })
      }
      default:
        return playback.play((progress, context) => advance(progress, request, context))
    }
  }

  private configure(changes: Partial<ShowSettings>): string | void {
    const { audience, active, playback } = this.parts
    const before = active.settings
    const error = active.configure(changes)
    if (error) return error
    if (active.settings.names !== before.names) audience.names?.review()
    playback.followChosenShow()
    // An exhibit gives the scene that it finds its full time.
    if (active.settings.exhibit && !before.exhibit) {
      playback.play((progress, { now }) =>
        withNoCues({ ...progress, enteredAt: now, changedAt: now }),
      )
    }
  }

  /** A layer that has gone since the presenter saw it is passed over. */
  private arrange(ids: string[]): void {
    const { host } = this.parts
    const stack = new Map(host.twin.layers.map((layer) => [layer.id, layer]))
    const layers = [...new Set(ids)].flatMap((id) => stack.get(id) ?? [])
    host.cue([{ type: 'LayerRequest', flush: true, layers }])
  }

  private rename(user: string, sent: string): string | void {
    const name = cleanText(sent, MAX_NAME_LENGTH)
    if (!name) return 'The name is empty'
    this.parts.audience.guests.rename(user, name)
    this.parts.publisher.guestChanged(user)
  }

  private moderatePost(run: ShowRun, id: string, approval: Approval): string | void {
    const post = run.posts.board.get(id)
    if (!post) return 'There is no such post'
    run.moderatePost(post, approval)
    this.parts.publisher.guestChanged(post.user)
  }
}

function steerAtRandom(guests: GuestList, run: ShowRun): string | void {
  const everyone = guests.latest(guests.count)
  const others = everyone.filter(({ user }) => user !== run.progress.steering)
  const chosen = others[Math.floor(Math.random() * others.length)] ?? everyone[0]
  return chosen ? run.update({ steering: chosen.user }) : 'No guest is connected'
}
