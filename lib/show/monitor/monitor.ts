import type { DirectedRoom, Participant } from '@/lib/protocol/directed-room'
import { DomeThumbnailRequest, KNOWS_THUMBNAILS } from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import type { Timing } from '@/lib/show/scheduling'
import { DisplayRoll } from './display-roll'
import { Thumbnails } from './thumbnails'

const takesThumbnails = (page: Participant | undefined): boolean =>
  page?.knows?.includes(KNOWS_THUMBNAILS) ?? false

/** What presenters see of the dome's pages. Only a client that asks is sent any of it. */
export class Monitor {
  private readonly roll: DisplayRoll
  private readonly thumbnails: Thumbnails

  constructor(room: Pick<DirectedRoom, 'host' | 'displays'>, timing: Timing) {
    const roll = (this.roll = new DisplayRoll(timing))
    const source = (): Participant | undefined =>
      [room.host, ...room.displays.all.filter((one) => !roll.isSilent(one))].find(takesThumbnails)
    this.thumbnails = new Thumbnails(source, timing)
  }

  displayJoined(display: Participant): void {
    this.roll.add(display)
  }

  left(participant: Participant): void {
    this.roll.remove(participant)
    this.thumbnails.remove(participant)
  }

  /** What the displays could not do belonged to the picture before. */
  pictureReplaced(): void {
    this.roll.clearErrors()
  }

  /** Returns whether the message stops here, as all from displays do. */
  intercept(sender: Participant, message: JsonObject): boolean {
    const { type } = message
    if (sender.role === 'client') {
      if (type === 'DisplayListRequest') this.roll.watch(sender)
      else if (type === 'DomeThumbnailRequest') this.takeThumbnailRequest(sender, message)
      else return false
    } else if (type === 'ThumbnailResponse' && takesThumbnails(sender)) {
      this.thumbnails.note(sender, message)
    } else if (sender.isDisplay) {
      this.roll.note(sender, message)
    } else {
      return false
    }
    return true
  }

  dispose(): void {
    this.roll.dispose()
    this.thumbnails.dispose()
  }

  private takeThumbnailRequest(client: Participant, message: JsonObject): void {
    const { data, error } = DomeThumbnailRequest.safeParse(message)
    if (error) client.send({ type: 'ErrorResponse', error: describeProblem(error) })
    else if (data.wanted) this.thumbnails.want(client)
    else this.thumbnails.remove(client)
  }
}
