import { once } from 'node:events'
import { WebSocket } from 'ws'

const PATIENCE_MS = 60_000

const matches = (value, pattern) =>
  pattern !== null && typeof pattern === 'object'
    ? Object.entries(pattern).every(([key, inner]) => matches(value?.[key], inner))
    : value === pattern

/** A real WebSocket peer that keeps what it hears. */
export class TestPeer {
  inbox = []
  /** The latest ShowState. */
  state
  /** A guest's latest GuestState. */
  own
  /** Every message as it arrived, taken or not. */
  transcript = []
  /** A host's code. */
  code
  /** Resolves to the close code. */
  closed
  socket
  #waiting = new Set()

  constructor(url, options = {}) {
    this.socket = new WebSocket(url, options)
    this.socket.on('error', () => {})
    this.closed = new Promise((resolve) => this.socket.on('close', resolve))
    this.socket.on('message', (data) => {
      const message = JSON.parse(String(data))
      if (message.type === 'ShowState') this.state = message
      this.transcript.push(String(data))
      if (message.type === 'GuestState') this.own = message
      if (message.type === 'server_code') this.code = message.code
      this.inbox.push(message)
      for (const check of this.#waiting) check()
    })
  }

  /** Connects and sends a first message, without waiting for the verdict. */
  static async knock(url, greeting, options) {
    const peer = new this(url, options)
    await once(peer.socket, 'open')
    await peer.take({ type: 'server_connect' })
    if (greeting !== undefined) peer.send(greeting)
    return peer
  }

  static async join(url, greeting, options) {
    const peer = await this.knock(url, greeting, options)
    const verdict = await Promise.race([peer.take({ type: 'server_authorized' }), peer.closed])
    if (typeof verdict === 'number')
      throw new Error(`Closed with ${verdict}: ${peer.transcript.at(-1)}`)
    await peer.sync()
    return peer
  }

  send(message) {
    this.socket.send(typeof message === 'string' ? message : JSON.stringify(message))
  }

  /** Removes and returns the first message that has these fields, waiting for it if need be. */
  take(pattern) {
    return this.#until(JSON.stringify(pattern), () => {
      const at = this.inbox.findIndex((message) => matches(message, pattern))
      return at < 0 ? undefined : this.inbox.splice(at, 1)[0]
    })
  }

  /** Waits until the latest ShowState has these fields. */
  sees(pattern) {
    return this.#until(`a state with ${JSON.stringify(pattern)}`, () =>
      this.state && matches(this.state, pattern) ? this.state : undefined,
    )
  }

  /** Waits until the latest GuestState has these fields. */
  has(pattern) {
    return this.#until(`an own state with ${JSON.stringify(pattern)}`, () =>
      this.own && matches(this.own, pattern) ? this.own : undefined,
    )
  }

  heard(pattern) {
    return this.inbox.filter((message) => matches(message, pattern))
  }

  forget(pattern) {
    this.inbox = this.inbox.filter((message) => !matches(message, pattern))
  }

  /** A round trip: all that the relay had for this peer has arrived, so silence can be asserted. */
  async sync() {
    this.socket.ping()
    await Promise.race([once(this.socket, 'pong'), this.closed])
  }

  /** Sends a ShowRequest and returns its error. */
  async command(action, fields = {}) {
    this.send({ type: 'ShowRequest', action, ...fields })
    return (await this.take({ type: 'ShowResponse' })).error
  }

  answer(question, value) {
    this.send({ type: 'AnswerRequest', question, value })
    return this.take({ type: 'AnswerResponse', question })
  }

  post(key, text) {
    this.send({ type: 'PostRequest', key, text })
    return this.take({ type: 'PostResponse', key })
  }

  upvote(post, up = true) {
    this.send({ type: 'UpvoteRequest', post, up })
    return this.take({ type: 'UpvoteResponse', post })
  }

  async leave() {
    this.socket.close(1000)
    await this.closed
  }

  #until(wanted, find) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(check)
        const latest = JSON.stringify(this.inbox.slice(-3)).slice(0, 1500)
        reject(new Error(`Never got ${wanted}. The latest were ${latest}`))
      }, PATIENCE_MS).unref()
      const check = () => {
        const found = find()
        if (found === undefined) return
        clearTimeout(timer)
        this.#waiting.delete(check)
        resolve(found)
      }
      this.#waiting.add(check)
      check()
    })
  }
}

/** Ways into a server. The services "plain" and "show" have the tokens `NAME-host` and `NAME-client`. */
export function doorsTo(nextUrl, Peer = TestPeer) {
  const knock = (greeting, options) => Peer.knock(nextUrl(), greeting, options)
  const join = (greeting, options) => Peer.join(nextUrl(), greeting, options)
  return {
    knock,
    join,
    host: (name = 'plain', resume = undefined) => join({ token: `${name}-host`, resume }),
    client: (name = 'plain') => join({ token: `${name}-client` }),
    guest: (code, name, device) => join({ token: code, name, device }),

    /** Returns the error and the close code that a first message gets. */
    async refusal(greeting, options) {
      const peer = await knock(greeting, options)
      const { message } = await peer.take({ type: 'server_error' })
      return { message, code: await peer.closed }
    },
  }
}
