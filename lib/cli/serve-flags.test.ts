import { Command } from 'commander'
import { afterEach, expect, it, vi } from 'vitest'
import { parseFlags } from './flags'
import { ServeFlags, serveOptions } from './serve-flags'

afterEach(() => vi.unstubAllEnvs())

function flagsOf(line) {
  const command = new Command()
  for (const option of serveOptions()) command.addOption(option)
  return parseFlags(
    ServeFlags,
    command.parse(line.split(' ').filter(Boolean), { from: 'user' }).opts(),
  )
}

it.each([
  ['', { port: 3000, host: '0.0.0.0', data: './kupol-data', hostGrace: 600_000, trustProxy: 0 }],
  ['--host-grace 90', { hostGrace: 90_000 }],
  ['--host-grace 1.5m', { hostGrace: 90_000 }],
  ['--trust-proxy', { trustProxy: 1 }],
  ['--trust-proxy 2', { trustProxy: 2 }],
  ['--public-url HTTPS://Dome.Example.org/', { publicUrl: 'https://dome.example.org' }],
])('reads "%s"', (line, flags) => {
  expect(flagsOf(line)).toMatchObject(flags)
})

it('takes variables, under flags', () => {
  vi.stubEnv('KUPOL_PORT', '4000')
  vi.stubEnv('KUPOL_MAX_GUESTS', '50')
  vi.stubEnv('KUPOL_TRUST_PROXY', 'false')
  expect(flagsOf('--port 5000')).toMatchObject({ port: 5000, maxGuests: 50, trustProxy: 0 })
})

it.each([
  ['--port http', '--port: expected a whole number'],
  ['--host-grace soon', '--host-grace: expected seconds'],
  ['--public-url dome.example.org', '--public-url: expected an address'],
  ['--public-url https://example.org/dome', 'without a path'],
  ['--tls-cert a.pem', '--tls-cert: needs --tls-key'],
  ['--host-token bcdf', '--host-token: a token must not look like a code'],
])('explains "%s"', (line, message) => {
  expect(() => flagsOf(line)).toThrow(message)
})
