import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { packageWith } from '@/lib/server/testing/test-package'

/** Its output goes into a pipe that nobody reads until `read` is called. */
async function startProgram() {
  const root = await packageWith('lib/cli/output-process.ts', 'lib/cli/testing/chatty-program.ts')
  const fifo = join(root, 'terminal')
  execFileSync('mkfifo', [fifo])
  const reader = openSync(fifo, constants.O_RDONLY | constants.O_NONBLOCK)
  const writer = openSync(fifo, 'w')
  const stdio = ['ignore', writer, writer, 'ipc']
  const child = fork(join(root, 'dist/chatty-program.js'), [root], { stdio, execArgv: [] })
  closeSync(writer)
  onTestFinished(() => child.kill('SIGKILL'))

  const program = { output: '', exited: once(child, 'exit'), tell: (action) => child.send(action) }
  program.ask = (action) => program.tell(action) && once(child, 'message')
  program.read = () => {
    const terminal = new Socket({ fd: reader, writable: false }).setEncoding('utf8')
    return once(
      terminal.on('data', (text) => (program.output += text)),
      'end',
    )
  }
  return program
}

describe.skipIf(process.platform === 'win32')('output', () => {
  it('never blocks, and counts the lines that it had no room for', async () => {
    const program = await startProgram()
    await program.ask('flood')
    const ended = program.read()
    await expect.poll(() => program.output.includes('dropped')).toBe(true)
    program.tell('stop')
    await ended

    const lines = program.output.trimEnd().split('\n')
    const kept = lines.slice(0, -2)
    expect(kept.filter((line, at) => line !== `line ${at} ${'å'.repeat(200)}`)).toEqual([])
    expect(lines.slice(-2)).toEqual([`dropped ${20_000 - kept.length}`, 'last words'])
    expect(Buffer.byteLength(program.output)).toBeLessThan(2 * 2 ** 20)
  })

  it('does not keep a server from stopping while nobody reads', async () => {
    const program = await startProgram()
    await program.ask('flood')
    program.tell('stop')
    expect(await program.exited).toEqual([0, null])
    await program.read()
  })

  it('gets the last lines out of a process that dies', async () => {
    const program = await startProgram()
    program.tell('crash')
    await program.read()
    expect(program.output).toBe('last words\n')
  })
})
