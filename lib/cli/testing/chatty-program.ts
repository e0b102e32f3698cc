// Writes as a server does, whenever its parent says so.
import { unblockOutput } from '../output'

const finish = unblockOutput(process.argv[2], (lines) => console.error(`dropped ${lines}`))
const actions = {
  flood() {
    for (let line = 0; line < 20_000; line++) console.error(`line ${line} ${'å'.repeat(200)}`)
  },
  async stop() {
    console.log('last words')
    await finish()
    process.exit()
  },
  crash() {
    console.log('last words')
    process.kill(process.pid, 'SIGKILL')
  },
}
process.on('message', async (action) => {
  await actions[action]()
  process.send('done')
})
