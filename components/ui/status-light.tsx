import type { ReactElement, ReactNode } from 'react'
import { classNames } from './class-names'

const TONES = {
  good: { text: 'text-muted', light: 'bg-good' },
  waiting: { text: 'text-glow', light: 'animate-pulse bg-glow' },
  bad: { text: 'text-bad', light: 'bg-bad' },
  off: { text: 'text-muted', light: 'bg-muted/50' },
}

interface StatusLightProps {
  tone: keyof typeof TONES
  children: ReactNode
}

export function StatusLight({ tone, children }: StatusLightProps): ReactElement {
  const { text, light } = TONES[tone]
  return (
    <p role="status" className={classNames('flex shrink-0 items-center gap-2 text-sm', text)}>
      <span className={classNames('size-2 rounded-full', light)} />
      {children}
    </p>
  )
}
