// A node in a process of its own, for tests that kill it.
import { openNode } from './test-node'

const { url } = await openNode(process.argv[2])
process.send(url)
process.on('disconnect', () => process.exit())
