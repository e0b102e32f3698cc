// A busy machine puts things in an order that an idle one seldom does. These do so on purpose.

/** Holds back React's deferred work, such as effects. Input stays prompt. */
function lagRendering(ms) {
  const later = setTimeout
  const { postMessage } = MessagePort.prototype
  MessagePort.prototype.postMessage = function (...args) {
    // React's scheduler wakes itself with an empty message.
    if (args[0] === null) later(() => postMessage.apply(this, args), ms)
    else postMessage.apply(this, args)
  }
}

/** Holds back a socket's traffic in order, and requests for varying times, so that they overtake. */
function lagNetwork(ms) {
  const later = setTimeout
  const delayed = (action) => (event) => void later(() => action(event), ms)

  window.WebSocket = class extends WebSocket {
    send = delayed((data) => super.send(data))
    close = delayed((code) => super.close(code))

    constructor(...args) {
      super(...args)
      for (const type of ['message', 'close']) {
        // A plain property, which the browser no longer calls by itself.
        Object.defineProperty(this, `on${type}`, { writable: true })
        const pass = delayed((event) => this[`on${type}`]?.(event))
        this.addEventListener(type, pass)
      }
    }
  }

  const promptFetch = fetch
  let turn = 0
  const wait = () => new Promise((resolve) => later(resolve, ms * [2, 0.2, 1][turn++ % 3]))
  window.fetch = async (...args) => {
    await wait()
    return promptFetch(...args).finally(wait)
  }
}

const LAGS = { rendering: lagRendering, network: lagNetwork }

/** Slows a page or a context by `rendering:MS` or `network:MS`. `KUPOL_TEST_LAG` overrides it. */
export async function addLag(target, lag = undefined) {
  const [kind, ms] = (process.env.KUPOL_TEST_LAG ?? lag ?? '').split(':')
  if (!kind) return
  if (!LAGS[kind] || !Number(ms)) throw new Error('A lag is rendering:MS or network:MS.')
  await target.addInitScript(LAGS[kind], Number(ms))
}

export const SLOW_RENDERING = { lag: 'rendering:200' }
