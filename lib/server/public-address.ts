import { networkInterfaces, type NetworkInterfaceInfo } from 'node:os'

const EVERY_ADDRESS = ['0.0.0.0', '::']
/** Adapters of containers, virtual machines and VPNs, which phones cannot reach. */
const VIRTUAL =
  /docker|^br-|^veth|virbr|vbox|virtualbox|vmnet|vmware|vethernet|^u?tun|^tap|^wg|tailscale|^zt/i
const PRIVATE = /^(192\.168\.|10\.|172\.(1[6-9]|2\d|3[01])\.)/
const SELF_ASSIGNED = /^169\.254\./

type Interfaces = NodeJS.Dict<NetworkInterfaceInfo[]>

export interface Listening {
  host: string
  port: number
  secure: boolean
}

/** Where a browser on this machine finds the server. */
export function localOrigin(listening: Listening): string {
  return originOf(listening, EVERY_ADDRESS.includes(listening.host) ? 'localhost' : listening.host)
}

/** Where a phone most likely finds the server. */
export function lanOrigin(listening: Listening, interfaces = networkInterfaces()): string {
  const address = EVERY_ADDRESS.includes(listening.host) ? lanAddress(interfaces) : undefined
  return address ? originOf(listening, address) : localOrigin(listening)
}

export function isLoopback(origin: string): boolean {
  return /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(origin).hostname)
}

function lanAddress(interfaces: Interfaces): string | undefined {
  const candidates = Object.entries(interfaces).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ family, internal }) => family === 'IPv4' && !internal)
      .map(({ address }) => ({ address, doubt: doubtAbout(name, address) })),
  )
  return candidates.sort((a, b) => a.doubt - b.doubt)[0]?.address
}

function doubtAbout(adapter: string, address: string): number {
  if (SELF_ASSIGNED.test(address)) return 3
  if (VIRTUAL.test(adapter)) return 2
  return PRIVATE.test(address) ? 0 : 1
}

function originOf({ port, secure }: Listening, host: string): string {
  const bracketed = host.includes(':') ? `[${host}]` : host
  return new URL(`${secure ? 'https' : 'http'}://${bracketed}:${port}`).origin
}
