import { Texts } from './access'
import type { Redis } from './client'

const NEEDED = [
  { setting: 'appendonly', value: 'yes', risk: 'a restart of Redis loses answers' },
  { setting: 'appendfsync', value: 'always', risk: 'a crash of Redis can lose the last answers' },
  { setting: 'maxmemory-policy', value: 'noeviction', risk: 'a full Redis throws data away' },
]

/** What is unsafe in Redis's settings. A hosted Redis may refuse to tell, and then gets no advice. */
export async function adviceOn(redis: Redis): Promise<string[]> {
  const advice: string[] = []
  for (const { setting, value, risk } of NEEDED) {
    const [, actual = value] = await redis.ask(Texts, ['config', 'get', setting]).catch(() => [])
    if (actual === value) continue
    advice.push(`Redis has "${setting} ${actual}", so ${risk}. Set it to "${value}".`)
  }
  return advice
}
