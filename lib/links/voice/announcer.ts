import { lastPage } from '@/lib/protocol/caption-pages'
import type { DirectedRoom, Participant } from '@/lib/protocol/directed-room'
import type { GuideState, PresenterGuideState } from '@/lib/protocol/guide'
import type { GuideCaption } from '@/lib/protocol/guide-caption'
import type { Role } from '@/lib/protocol/relay'

/** A caption grows by a word at a time, and each change goes to every phone. */
const GAP_MS = 250
/** Pages begin anew with each sentence, so the last can be found without reading the whole answer. */
const LONGEST_SENTENCE = 1000

type Views = { client: PresenterGuideState; host: GuideState; guest: GuideCaption }

function viewsOf(client: PresenterGuideState): Views {
  const { type, status, emotion, caption, name } = client
  // Every arrival asks, and looking for sentences is slow even where there are none.
  const text = caption && lastPage(caption.slice(-LONGEST_SENTENCE))
  return {
    client,
    host: { type, status, emotion, caption, name },
    guest: { type: 'GuideCaption', name, text },
  }
}

/** A show without a guide says nothing of it to its host and its phones. */
function concerns(role: Role, { host, guest }: Views): boolean {
  return { client: true, host: host.status !== 'off', guest: guest.text !== '' }[role]
}

/** Tells each role its share of the guide's state, when that has changed. */
export class Announcer {
  private told?: Views
  private timer?: ReturnType<typeof setTimeout>
  private isPending = false

  constructor(
    private readonly stage: DirectedRoom,
    private readonly state: () => PresenterGuideState,
    /** Whether the state goes on changing by the clock alone. */
    private readonly isMoving: () => boolean,
  ) {}

  greet(participant: Participant): void {
    const views = viewsOf(this.state())
    this.told ??= views
    if (concerns(participant.role, views)) participant.send(views[participant.role])
  }

  changed(): void {
    this.isPending = true
    this.timer ??= setTimeout(() => this.announce(), 0)
  }

  dispose(): void {
    clearTimeout(this.timer)
    this.isPending = false
  }

  private announce(): void {
    this.timer = undefined
    if (!this.isPending) return
    const { stage, told } = this
    const views = (this.told = viewsOf(this.state()))
    const isNews = (role: Role): boolean =>
      JSON.stringify(views[role]) !== JSON.stringify(told?.[role])
    if (isNews('client')) stage.sendToClients(views.client)
    if (isNews('host') && concerns('host', views)) stage.sendToScreens(views.host)
    if (views.guest.text !== (told?.guest.text ?? '')) stage.sendToGuests(() => views.guest)
    this.isPending = this.isMoving()
    this.timer = setTimeout(() => this.announce(), GAP_MS)
  }
}
