import { expect, it } from 'vitest'
import { isLoopback, lanOrigin } from './public-address'

const v4 = (address, internal = false) => [{ family: 'IPv4', address, internal }]
const everywhere = { host: '0.0.0.0', port: 3000, secure: false }

it('prefers the real network to virtual and self-assigned ones', () => {
  const interfaces = {
    lo: v4('127.0.0.1', true),
    eth1: v4('169.254.3.4'),
    docker0: v4('172.17.0.1'),
    'vEthernet (WSL)': v4('172.20.0.1'),
    'Wi-Fi': v4('192.168.1.20'),
  }
  expect(lanOrigin(everywhere, interfaces)).toBe('http://192.168.1.20:3000')
})

it('uses the address that it listens on, if that is a single one', () => {
  const listening = { host: 'fd00::5', port: 443, secure: true }
  expect(lanOrigin(listening, { eth0: v4('10.0.0.2') })).toBe('https://[fd00::5]')
})

it('falls back to an address that is known to be useless to phones', () => {
  expect(isLoopback(lanOrigin(everywhere, { lo: v4('127.0.0.1', true) }))).toBe(true)
})
