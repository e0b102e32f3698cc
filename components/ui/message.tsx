import type { ReactElement, ReactNode } from 'react'
import { DomeArt } from './dome-art'
import { ScreenHeading } from './screen-heading'

interface MessageProps {
  title: string
  text: string
  /** The way on. */
  children?: ReactNode
}

/** Fills a column with one thing to say. */
export function Message({ title, text, children }: MessageProps): ReactElement {
  return (
    <div className="m-auto flex w-full max-w-md animate-rise flex-col gap-3 py-6 text-center">
      <DomeArt className="mx-auto mb-4 w-52 opacity-60 short:w-40" />
      <ScreenHeading className="text-3xl">{title}</ScreenHeading>
      <p aria-live="polite" className="min-h-12 text-balance text-muted">
        {text}
      </p>
      <div className="mt-4 flex justify-center">{children}</div>
    </div>
  )
}
