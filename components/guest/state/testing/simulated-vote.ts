import { isDeepStrictEqual } from 'node:util'
import { createBallot, reduceBallot, unacknowledged } from '../ballot'

export const QUESTION = { id: 'q', round: 1 }

/** A phone, a server and the ordered but unreliable line between them, moved a step at a time. */
export class SimulatedVote {
  ballot = reduceBallot(createBallot(null), { type: 'connection', online: true })
  lastTap = null
  stored = null
  open = true
  toServer = []
  toPhone = []

  tap(value) {
    this.lastTap = value
    this.#dispatch({ type: 'tap', answer: { question: QUESTION.id, round: QUESTION.round, value } })
  }

  resend() {
    if (this.ballot.online && this.ballot.sending) this.toServer.push(this.ballot.sending)
  }

  serve() {
    this.#reply(({ value }) => {
      if (this.open) this.stored = value
      return { error: isDeepStrictEqual(this.stored, value) ? '' : 'The question is closed' }
    })
  }

  failToStore() {
    this.#reply(() => ({ error: 'The disk is full', retry: true }))
  }

  throttle() {
    this.toServer.shift()
  }

  publish() {
    const question = { ...QUESTION, open: this.open, answer: this.stored }
    if (this.ballot.online) this.toPhone.push({ type: 'question', question })
  }

  receive() {
    const event = this.toPhone.shift()
    if (event) this.#dispatch(event)
  }

  close() {
    this.open = false
    this.publish()
  }

  disconnect() {
    this.toServer = []
    this.toPhone = []
    this.#dispatch({ type: 'connection', online: false })
  }

  connect() {
    if (this.ballot.online) return
    this.#dispatch({ type: 'connection', online: true })
    this.publish()
  }

  reload() {
    this.disconnect()
    this.ballot = createBallot(unacknowledged(this.ballot))
  }

  /** Lets everything work from now on, until nothing is left to say. */
  recover() {
    this.connect()
    this.resend()
    while (this.toServer.length + this.toPhone.length > 0) {
      this.serve()
      this.receive()
    }
  }

  #reply(judge) {
    const request = this.toServer.shift()
    if (!request) return
    const reply = { type: 'AnswerResponse', ...structuredClone(request), ...judge(request) }
    this.toPhone.push({ type: 'reply', reply })
  }

  /** Sends whenever the page would: on connecting, and when there is a new answer to send. */
  #dispatch(event) {
    const before = this.ballot
    this.ballot = reduceBallot(before, event)
    if (this.ballot.sending !== before.sending || !before.online) this.resend()
  }
}
