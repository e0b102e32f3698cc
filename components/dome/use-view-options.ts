import { useState } from 'react'
import { readStored, writeStored } from '@/components/ui/storage'
import { parseViewOptions, type ViewOptions } from '@/lib/render/views/view-options'

const STORAGE_KEY = 'dome-settings'

type Parsed = ReturnType<typeof parseViewOptions>
export type ChangeOption = (name: keyof ViewOptions, value: string | number | boolean) => void

/** The address's parameters, over what the operator's panel was last set to in this browser. */
export function useViewOptions(): [Parsed, ChangeOption] {
  const [parsed, setParsed] = useState(readOptions)

  const change: ChangeOption = (name, value) => {
    const remembered = new URLSearchParams(readStored(STORAGE_KEY) ?? '')
    remembered.set(name, String(value))
    writeStored(STORAGE_KEY, remembered.toString())

    // Left in the address, the old value would win again.
    const address = new URL(location.href)
    if (address.searchParams.has(name)) {
      address.searchParams.delete(name)
      history.replaceState(history.state, '', address)
    }
    setParsed(readOptions())
  }
  return [parsed, change]
}

function readOptions(): Parsed {
  return parseViewOptions(location.search, readStored(STORAGE_KEY) ?? '')
}
