import { once } from 'node:events'
import { connect } from 'node:net'
import { expect, test } from './support/fixtures'
import { CLIENT_TOKEN, freePort } from './support/kupol'

test('a desk on the control port moves the show, and the dashboard tells how it is doing', async ({
  idleKupol,
  newDevice,
}) => {
  const port = await freePort()
  const kupol = await idleKupol.start(
    '--control-port',
    String(port),
    '--control-terminator',
    'crlf',
  )
  await kupol.host()
  const desk = await newDevice({ reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  await desk.getByRole('tab', { name: 'Setup' }).click()
  const link = desk.getByRole('listitem').filter({ hasText: 'Show control over TCP' })
  await expect(link).toContainText('Waiting')

  const socket = connect(port, '127.0.0.1')
  socket.write(`apikey?value=${CLIENT_TOKEN}\n`)
  expect(String(await once(socket, 'data'))).toBe('app/authorised?version=1.0\r\n')
  socket.write('show/next\nshow/nxet\n')
  await expect(desk.getByRole('heading', { level: 1 })).toHaveText('Dawn over your city')
  await expect(link).toContainText(/Connected.*1 controller.*There is no show\/nxet/)
  socket.destroy()
  expect(await kupol.stop()).toBe(0)
})
