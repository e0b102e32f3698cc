import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { KNOWS_THUMBNAILS, LONGEST_THUMBNAIL } from '@/lib/protocol/displays'
import { openDome, pass } from '@/lib/server/testing/test-director'
import { display, jpeg } from '@/lib/server/testing/test-displays'
import { startShow, TOPOLOGIES } from '@/lib/server/testing/test-hub'

const knows = [KNOWS_THUMBNAILS]
const REPORT = { view: 'dome', width: 2048, height: 2048, loading: false, problem: '' }
const status = (report = {}, fps = 0) => ({
  type: 'StatusResponse',
  fps,
  display: { ...REPORT, ...report },
})
const WANT = { type: 'DomeThumbnailRequest' }
const shot = (label) => ({ type: 'ThumbnailResponse', jpeg: jpeg(label) })

describe.each(TOPOLOGIES)('on %s', (_name, topology) => {
  it('lists the displays to the client that asks, as they say that they are', async () => {
    const { server, host, presenter } = await startShow(undefined, topology)
    const other = await server.client('show')
    const lists = (...displays) => presenter.take({ type: 'DisplayList', displays })
    presenter.send({ type: 'DisplayListRequest' })
    expect((await lists()).displays).toEqual([])

    const foyer = await display(server, { name: ' <b>Foyer\u202e\n' })
    await lists({ name: '<b>Foyer', state: 'loading' })
    await foyer.take({ type: 'StatusRequest', role: 'client' })
    foyer.send(status({}, 59.5))
    await lists({ state: 'drawing', view: 'dome', width: 2048, height: 2048, fps: 59.5 })
    foyer.send({ type: 'LayerResponse', id: 'noise', error: 'No such file' })
    await lists({ state: 'problem', problem: 'It could not show layer "noise": No such file' })
    presenter.forget({})
    await foyer.leave()
    expect((await lists()).displays).toEqual([])

    await Promise.all([other.sync(), host.sync()])
    expect([...other.transcript, ...host.transcript].join()).not.toMatch(/Display|Status/)
  })

  it('passes a picture from the host to those who want it, and from a display without one', async () => {
    const { server, host, presenter } = await startShow(undefined, {
      ...topology,
      hostKnows: knows,
    })
    const [foyer, other] = [await display(server, { knows }), await server.client('show')]
    presenter.send(WANT)
    await host.take({ type: 'ThumbnailRequest', ifChanged: false })
    host.send(shot('host'))
    expect(await presenter.take({ type: 'DomeThumbnail' })).toEqual({
      type: 'DomeThumbnail',
      jpeg: jpeg('host'),
    })
    expect(foyer.heard({ type: 'ThumbnailRequest' })).toEqual([])

    await host.leave()
    presenter.send(WANT)
    await presenter.take({ type: 'DomeThumbnail', jpeg: null })
    await foyer.take({ type: 'ThumbnailRequest', ifChanged: false })
    foyer.send(shot('foyer'))
    presenter.send(WANT)
    expect((await presenter.take({ jpeg: jpeg('foyer') })).display).toMatch(/^[\da-f]{6}$/)
    await other.sync()
    expect(other.transcript.join()).not.toContain('Thumbnail')
  })
})

describe('by the clock', () => {
  beforeEach(() => void vi.useFakeTimers())
  afterEach(() => void vi.useRealTimers())

  function open() {
    const dome = openDome(0)
    const page = dome.connect('host', knows, { display: true })
    const listed = () => dome.presenter.heard('DisplayList').at(-1).displays[0]
    const pictures = (client = dome.presenter) => client.heard('DomeThumbnail').map((it) => it.jpeg)
    return { ...dome, page, listed, pictures }
  }

  it('asks no page for anything while nobody watches, nor a host that has not offered', async () => {
    const { host, page, presenter } = open()
    await pass(10_000)
    expect(page.texts.join()).not.toMatch(/StatusRequest|Thumbnail/)
    presenter.send(WANT)
    await pass(2500)
    expect(page.heard('ThumbnailRequest')).toHaveLength(3)
    presenter.send({ ...WANT, wanted: false })
    page.send(shot('late'))
    await pass(10_000)
    expect(page.heard('ThumbnailRequest')).toHaveLength(3)
    expect([...host.texts, ...presenter.texts].join()).not.toContain('Thumbnail')
  })

  it('calls a display silent after three polls, and a still one drawing', async () => {
    const { page, presenter, listed } = open()
    presenter.send({ type: 'DisplayListRequest' })
    page.send(status())
    await pass(7000)
    expect(listed()).toMatchObject({ state: 'drawing', fps: 0 })
    expect(presenter.heard('DisplayList')).toHaveLength(2)
    await pass(2000)
    expect(listed()).toMatchObject({ state: 'silent', view: 'dome' })
    page.send(status({ loading: true }))
    await pass(500)
    expect(listed().state).toBe('loading')
  })

  it('cuts a long problem, and leaves out what is malformed', async () => {
    const { page, presenter, listed } = open()
    presenter.send({ type: 'DisplayListRequest' })
    page.send(status({ problem: 'x'.repeat(5000) }))
    await pass(500)
    expect(listed()).toMatchObject({ state: 'problem', problem: 'x'.repeat(300) })
    page.send(status({ width: 'wide' }, -1))
    await pass(500)
    expect(listed()).toEqual({ user: expect.any(String), state: 'drawing' })
  })

  it('forgets what a display could not show at the next scene', async () => {
    const { page, presenter, listed } = open()
    presenter.send({ type: 'DisplayListRequest' })
    page.send(status())
    page.send({ type: 'LayerResponse', id: 'noise', error: 'No such file' })
    await pass(500)
    expect(listed().state).toBe('problem')
    presenter.send({ type: 'ShowRequest', action: 'next' })
    await pass(500)
    expect(listed().state).toBe('drawing')
  })

  it('gives a slow reader the newest picture when it asks, and none between', async () => {
    const { page, presenter, connect, pictures } = open()
    const slow = connect('client')
    slow.send(WANT)
    for (const label of 'abc') {
      presenter.send(WANT)
      await pass(1000)
      page.send(shot(label))
    }
    expect(pictures()).toEqual([...'abc'].map(jpeg))
    slow.send(WANT)
    expect(pictures(slow)).toEqual([...'ac'].map(jpeg))
    expect(page.heard('ThumbnailRequest').at(-1).ifChanged).toBe(true)
  })

  it('takes one small JPEG for each request, from the page that was asked', async () => {
    const { page, presenter, connect, pictures } = open()
    const second = connect('host', knows, { display: true })
    presenter.send(WANT)
    await pass(10)
    second.send(shot('unasked'))
    for (const bad of [7, 'PHN2Zz4=', jpeg('not base64'), jpeg('A'.repeat(LONGEST_THUMBNAIL))]) {
      page.send({ type: 'ThumbnailResponse', jpeg: bad })
    }
    page.send(shot('good'))
    presenter.send(WANT)
    page.send(shot('extra'))
    expect(pictures()).toEqual([jpeg('good')])
    await pass(1000)
    expect(page.heard('ThumbnailRequest').at(-1).ifChanged).toBe(false)
    presenter.send({ ...WANT, wanted: 'yes' })
    expect(presenter.heard('ErrorResponse')).toHaveLength(1)
  })

  it('says once that a page has stopped drawing', async () => {
    const { page, presenter, pictures } = open()
    for (const jpeg of [shot('a').jpeg, null, null]) {
      presenter.send(WANT)
      await pass(1000)
      page.send({ type: 'ThumbnailResponse', jpeg })
    }
    expect(pictures()).toEqual([jpeg('a'), null])
  })

  it('passes over a display that is silent', async () => {
    const { presenter, connect } = open()
    const second = connect('host', knows, { display: true })
    presenter.send({ type: 'DisplayListRequest' })
    presenter.send(WANT)
    for (let poll = 0; poll < 4; poll++) {
      second.send(status())
      await pass(2000)
    }
    expect(second.heard('ThumbnailRequest')).not.toEqual([])
  })
})
