'use client'

import { useState, type ReactElement } from 'react'
import { TokenGate } from '@/components/ui/token-gate'
import type { Pass } from '@/components/ui/use-token-connection'
import { supportsWebGl } from '@/lib/render/webgl-support'
import { Dome } from './dome'
import { Notice } from './notice'
import { useViewOptions } from './use-view-options'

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
        <Notice title="The address has a mistake">{parsed.problem}</Notice>
      </main>
    )
  }
  if (!canDraw) {
    return (
      <main>
        <Notice title="This browser cannot draw the city">
          The dome needs WebGL 2. Turn on graphics acceleration in the browser’s settings and
          restart it, or open this page in a recent Chrome, Edge, Firefox or Safari.
        </Notice>
      </main>
    )
  }
  return <Dome {...props} options={parsed.options} onChange={change} />
}
