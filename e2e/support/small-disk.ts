import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const UNSHARE = ['--map-root-user', '--mount']

export const canMount = () =>
  spawnSync('unshare', [...UNSHARE, 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp']).status === 0

/** Puts a Kupol's data folder on a disk of its own, which only its commands see. */
export async function onSmallDisk(kupol) {
  const script = 'mount -t tmpfs -o size=48m tmpfs "$0" && echo && exec cat'
  const holder = spawn('unshare', [...UNSHARE, 'sh', '-c', script, kupol.data])
  await once(holder.stdout, 'data')
  const enter = ['--target', String(holder.pid), '--user', '--mount', '--preserve-credentials']
  kupol.prefix = ['nsenter', ...enter]
  const inside = `/proc/${holder.pid}/root${kupol.data}`
  cpSync(kupol.data, inside, { recursive: true })

  return {
    fill() {
      const { bavail, bsize } = statfsSync(inside)
      writeFileSync(join(inside, 'filler'), Buffer.alloc(bavail * bsize))
    },
    free: () => rmSync(join(inside, 'filler')),
    makeReadOnly: () =>
      execFileSync('nsenter', [...enter, 'mount', '-o', 'remount,bind,ro', kupol.data]),
    close: () => holder.kill(),
  }
}
