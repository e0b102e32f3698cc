import { createHash, randomInt } from 'node:crypto'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { CODE_ALPHABET, CODE_LENGTH } from '@/lib/protocol/relay'

const USER_DIGITS = 6

type IsTaken = (candidate: string) => boolean

export function newCode(isTaken: IsTaken): string {
  const letter = (): string => CODE_ALPHABET.charAt(randomInt(CODE_ALPHABET.length))
  for (;;) {
    const code = Array.from({ length: CODE_LENGTH }, letter).join('')
    if (!isTaken(code)) return code
  }
}

/** Stands in for a device's secret, which is never kept. It differs from session to session. */
export function deviceKey(sessionId: string, secret: string): string {
  return createHash('sha256').update(`${sessionId}:${secret}`).digest('hex').slice(0, 32)
}

/**
 * A device's id comes from its key where it can, so that it is the same after a crash that came
 * before the guest was stored.
 */
export function newUser(isTaken: IsTaken, key?: string): string {
  let user = key?.slice(0, USER_DIGITS) ?? randomUser()
  while (user === DIRECTOR_USER || isTaken(user)) user = randomUser()
  return user
}

function randomUser(): string {
  return randomInt(1, 16 ** USER_DIGITS)
    .toString(16)
    .padStart(USER_DIGITS, '0')
}
