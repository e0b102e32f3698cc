// Writes a server's output, however long that takes. It ends when the server has, and no sooner.
import type { OutputChunk } from './output'

// A terminal and a service manager signal the whole group, and the server has last lines to write.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(signal, () => {})
// The disk that holds the log may be the one that is full.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

let unfinished = ''
for await (const chunk of process.stdin.setEncoding('utf8')) {
  const lines = (unfinished + String(chunk)).split('\n')
  unfinished = lines.pop() ?? ''
  for (const line of lines) {
    const [stream, text] = JSON.parse(line) as OutputChunk
    await new Promise((done) => process[stream].write(text, done))
  }
}
