import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beside, openBenchPage } from '@/bench/browser'
import { ServerProcess } from '@/bench/server-process'
import { ADJUSTMENTS, Figures, MASTER_SIDE, SCENE_CHANGES } from './figures'
import { spyOnWebGl } from './gl-spy'

async function measure(data: string): Promise<Figures> {
  const token = (process.env.KUPOL_HOST_TOKEN = randomUUID())
  const flags = ['--data', data, '--host', '127.0.0.1', '--port', '0', '--log-level', 'warn']
  const server = await ServerProcess.start(beside('../../scripts/kupol.js'), ['serve', ...flags])
  const { page, close } = await openBenchPage(server.port, spyOnWebGl)
  try {
    const run = `import('/bench/page').then((page) => page.measure('${token}'))`
    return Figures.parse(await page.evaluate(run))
  } finally {
    await close()
    await server.stop()
  }
}

function table(figures: Figures): string {
  const { adjustments, shadowDraws, heapBytes, glObjects } = figures
  const [high, highCube, highRough] = figures.highMaster
  const [low, lowCube, lowRough] = figures.lowMaster
  const ratio = ([a, b]: [number, number]): string =>
    `${(a / b).toFixed(2)}× (${a.toFixed(0)} ms, ${b.toFixed(0)} ms)`
  const megabytes = heapBytes.map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`)
  const rows = [
    ['The renderer', 'Target', 'Measured'],
    ['---', '---', '--:'],
    [`A ${MASTER_SIDE}² master over the cube`, '≤ 0.5×', ratio([high, highCube])],
    ['The same, low over the streets', '≤ 0.5×', ratio([low, lowCube])],
    ['The master over a cube without anti-aliasing', '', ratio([high, highRough])],
    ['The same, low over the streets', '', ratio([low, lowRough])],
    ['A master with terrain over a flat one', '≤ 1.3×', ratio(figures.highTerrain)],
    ['The same, low over the streets', '≤ 1.3×', ratio(figures.lowTerrain)],
    ['16 still layers over one', '≤ 1.1×', ratio(figures.layers)],
    [
      `Compiles and uploads in ${ADJUSTMENTS} opacity and crop updates`,
      '0',
      `${adjustments.compiles}, ${adjustments.uploads}`,
    ],
    [`Shadow draws in ${ADJUSTMENTS} frames of an orbit`, '0', shadowDraws.orbiting],
    ['Shadow draws in one frame as the sun moves', '', shadowDraws.sunMoving],
    ['Draws in an unchanging scene', '0', figures.stillDraws],
    [
      `Heap before and after ${SCENE_CHANGES.toLocaleString('en')} scene changes`,
      'flat',
      megabytes.join(', '),
    ],
    ['WebGL objects before and after them', 'flat', glObjects.join(', ')],
  ]
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const data = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(data, { recursive: true, force: true }))
const figures = await measure(data)
console.log(`${figures.gpu}. Medians.\n\n${table(figures)}`)
