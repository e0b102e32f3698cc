'use client'

import { useState, type ReactElement } from 'react'
import { readStored, writeStored } from '@/components/ui/storage'
import { TokenGate } from '@/components/ui/token-gate'
import type { Pass } from '@/components/ui/use-token-connection'
import { parseViewOptions } from '@/lib/render/views/view-options'
import { Dome } from './dome'
import { BlockingNotice } from './dome-notices'
import type { ChangeOption } from './operator-panel'

export function DomePage(): ReactElement {
  return (
    <TokenGate role="host">
      {(token, reject) => <Checked token={token} reject={reject} />}
    </TokenGate>
  )
}

/** A page that cannot draw never connects, because it would replace a dome that can. */
function Checked(props: Pass): ReactElement {
  const [parsed, change] = useViewOptions()
  const [canDraw] = useState(supportsWebGl)

  if ('problem' in parsed) {
    return (
      <main>
        <BlockingNotice title="The address has a mistake">{parsed.problem}</BlockingNotice>
      </main>
    )
  }
  if (!canDraw) {
    return (
      <main>
        <BlockingNotice title="This browser cannot draw the city">
          The dome needs WebGL 2. Turn on graphics acceleration in the browser’s settings and
          restart it, or open this page in a recent Chrome, Edge, Firefox or Safari.
        </BlockingNotice>
      </main>
    )
  }
  return <Dome {...props} options={parsed.options} onChange={change} />
}

function supportsWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2')
  context?.getExtension('WEBGL_lose_context')?.loseContext()
  return context !== null
}

/** Each display has settings of its own, since several pages may share a browser. */
function storageKey(): string {
  const parsed = parseViewOptions(location.search)
  const { display = false, name = '' } = 'options' in parsed ? parsed.options : {}
  return display ? `display-settings.${name}` : 'dome-settings'
}

type Parsed = ReturnType<typeof parseViewOptions>
/** The address's parameters, over what the operator's panel was last set to in this browser. */
function useViewOptions(): [Parsed, ChangeOption] {
  const [parsed, setParsed] = useState(readOptions)

  const change: ChangeOption = (name, value) => {
    const remembered = new URLSearchParams(readStored(storageKey()) ?? '')
    remembered.set(name, String(value))
    writeStored(storageKey(), remembered.toString())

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
  return parseViewOptions(location.search, readStored(storageKey()) ?? '')
}
