import { execFile } from 'node:child_process'
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { promisify } from 'node:util'

export const CLONE = resolve(fileURLToPath(new URL('../..', import.meta.url)))

/** Runs a script with this Node, and gives what it printed. Throws if it fails. */
export async function runNode(cwd, ...args) {
  return (await promisify(execFile)(process.execPath, args, { cwd })).stdout
}

/** By its script, because on Windows `npm` is a batch file that needs a shell. */
export function npm(cwd, ...args) {
  const script = process.env.npm_execpath
  if (!script) throw new Error('These tests need npm. Run them with: npm test -- e2e package.spec')
  return runNode(cwd, script, ...args)
}

/** Every file and folder at any depth, with `/` on every system. */
function pathsIn(folder) {
  return readdirSync(folder, { recursive: true }).map((path) => path.replaceAll(sep, '/'))
}

/** Kupol as its users get it: installed by npm, in a folder that was empty. */
export class Installation {
  #scratch = realpathSync(mkdtempSync(join(tmpdir(), 'kupol-package-')))
  folder = join(this.#scratch, 'a venue')
  modules = join(this.folder, 'node_modules')
  package = join(this.modules, 'kupol')

  /** From git, it builds the last commit. The tarball holds the build that the tests already have. */
  async install(source) {
    const spec = source === 'git' ? `git+${pathToFileURL(CLONE)}` : await this.#pack()
    mkdirSync(this.folder)
    await npm(this.folder, 'install', '--prefix', '.', '--prefer-offline', '--no-audit', spec)
  }

  get command() {
    return join(this.package, JSON.parse(this.read('package.json')).bin.kupol)
  }

  get files() {
    return pathsIn(this.package).filter((path) => lstatSync(join(this.package, path)).isFile())
  }

  read(file) {
    return readFileSync(join(this.package, file), 'utf8')
  }

  /** When each installed file and folder was last written. A folder's time tells of deletions. */
  writeTimes() {
    const timeOf = (path) => lstatSync(join(this.modules, path)).mtimeMs
    return new Map(pathsIn(this.modules).map((path) => [path, timeOf(path)]))
  }

  remove() {
    rmSync(this.#scratch, { recursive: true, force: true })
  }

  async #pack() {
    await npm(CLONE, 'pack', '--ignore-scripts', '--pack-destination', this.#scratch)
    const [tarball] = readdirSync(this.#scratch)
    return join(this.#scratch, tarball)
  }
}
