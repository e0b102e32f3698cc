// Sends one of the inputs, from a process of its own.
import { constants, setPriority } from 'node:os'
import { INPUTS, Target } from './inputs'

const LONGEST_MS = 60_000
const [name = '', target = ''] = process.argv.slice(2)

// A real sender has a machine of its own, and takes no core from the server or the voters.
setPriority(constants.priority.PRIORITY_LOW)
setTimeout(() => process.exit(1), LONGEST_MS)
process.on('disconnect', () => process.exit())
const sending = INPUTS[name]?.(Target.parse(JSON.parse(target)))
process.send?.('started')
await sending
