import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'

const UNSHARE = ['unshare', '--map-root-user', '--net']

const runs = ([command, ...args]) => spawnSync(command, args).status === 0

export const canIsolate = () =>
  runs([...UNSHARE, 'ip', 'link', 'set', 'lo', 'up']) && runs(['socat', '-V'])

/** A network namespace with nothing but loopback, for programs that listen on every address. */
export class PrivateNetwork {
  /** Put it before a command to run that inside. */
  prefix
  #processes = []

  static async open() {
    const network = new PrivateNetwork()
    const holder = network.#start([...UNSHARE, 'sh', '-c', 'ip link set lo up && echo && exec cat'])
    await once(holder.stdout, 'data')
    const target = ['--target', String(holder.pid)]
    network.prefix = ['nsenter', ...target, '--user', '--net', '--preserve-credentials']
    return network
  }

  run(...command) {
    return this.#start([...this.prefix, ...command])
  }

  /** Lets a port on the loopback inside be reached on the one outside, through a file. */
  async expose(port, folder) {
    const file = join(folder, 'bridge')
    const ends = [
      this.run('socat', '-dd', `UNIX-LISTEN:${file},fork`, `TCP:127.0.0.1:${port},nodelay`),
      this.#start([
        'socat',
        '-dd',
        `TCP-LISTEN:${port},bind=127.0.0.1,fork,reuseaddr,nodelay`,
        `UNIX:${file}`,
      ]),
    ]
    // The first thing that each logs is that it listens.
    await Promise.all(ends.map(({ stderr }) => once(stderr.resume(), 'data')))
  }

  close() {
    for (const child of this.#processes) child.kill('SIGKILL')
  }

  #start([command, ...args]) {
    const child = spawn(command, args)
    this.#processes.push(child)
    return child
  }
}
