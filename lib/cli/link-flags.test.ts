import { expect, it } from 'vitest'
import { linkFlags } from '@/lib/server/links/testing/test-links'

const flagsOf = (line) => linkFlags(line.split(' '))

it.each([
  [
    '--igloo room.local:10001 --igloo-key k',
    { igloo: { protocol: 'udp', host: 'room.local', port: 10001 } },
  ],
  ['--igloo TCP://[::1]:9/ --igloo-key k', { igloo: { protocol: 'tcp', host: '::1', port: 9 } }],
  ['--ndi', { ndi: true }],
  ['--ndi no', { ndi: false }],
  [
    '--ndi /opt/ndi --ndi-sources 10.0.0.2,10.0.0.3',
    { ndi: '/opt/ndi', ndiSources: ['10.0.0.2', '10.0.0.3'] },
  ],
  ['--traffic tcp://feed:5555/', { traffic: 'tcp://feed:5555' }],
])('reads "%s"', (line, flags) => {
  expect(flagsOf(line)).toMatchObject(flags)
})

it.each([
  ['--igloo room.local --igloo-key k', '--igloo: expected an address such as'],
  ['--igloo room.local:10001', '--igloo: needs --igloo-key'],
  ['--traffic feed:5555', '--traffic: expected tcp://HOST:PORT'],
  ['--traffic-header key', '--traffic-header: expected "Name: value"'],
  ['--control-port 9000 --osc-port 9000', '--osc-port: must differ'],
])('explains "%s"', (line, message) => {
  expect(() => flagsOf(line)).toThrow(message)
})
