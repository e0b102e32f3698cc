import * as z from 'zod'

const DEFAULT_PORT = 6379
const EXPECTED =
  'expected an address such as redis://:PASSWORD@HOST:6379/0, with signs in the password ' +
  'written as %23 and the like'

export interface RedisAddress {
  host: string
  port: number
  database: number
  secure: boolean
  /** The address without its user and password, fit to be printed. */
  label: string
  /** Behind a function, so that no log of an object can hold the password. */
  credentials(): { username?: string; password?: string }
}

/** Its error never quotes the text, which may hold a password. */
export const RedisUrl = z.string().transform((text, context) => {
  const address = readUrl(text.trim())
  if (!address) context.addIssue(EXPECTED)
  return address ?? z.NEVER
})

function readUrl(text: string): RedisAddress | undefined {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text)
    const isPlain = /^(\/\d*)?$/.test(pathname) && !search && !hash
    if (!/^rediss?:$/.test(protocol) || !hostname || !isPlain) return undefined

    const credentials = {
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
    }
    const database = Number(pathname.slice(1))
    return {
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || DEFAULT_PORT),
      database,
      secure: protocol === 'rediss:',
      label: `${protocol}//${hostname}:${port || DEFAULT_PORT}/${database}`,
      credentials: () => credentials,
    }
  } catch {
    return undefined
  }
}
