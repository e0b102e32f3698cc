import { cleanText } from '@/lib/protocol/clean-text'
import { MAX_NAME_LENGTH, type Greeting } from '@/lib/protocol/relay'

export function cleanName(sent: Greeting['name']): string | undefined {
  return cleanText(String(sent ?? ''), MAX_NAME_LENGTH) || undefined
}
