import { useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react'
import { classNames } from './class-names'

interface ScreenHeadingProps {
  className?: string
  children: ReactNode
}

/** Screens change without a page load, so each takes the focus for a screen reader to announce. */
export function ScreenHeading({ className, children }: ScreenHeadingProps): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null)
  useLayoutEffect(() => {
    heading.current?.focus({ preventScroll: true })
    window.scrollTo(0, 0)
  }, [])

  const classes = 'font-display leading-tight font-medium text-balance outline-none'
  return (
    <h1 ref={heading} tabIndex={-1} dir="auto" className={classNames(classes, className)}>
      {children}
    </h1>
  )
}
