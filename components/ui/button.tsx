import type { ComponentProps, ReactElement } from 'react'
import { classNames } from './class-names'

const TONES = {
  primary: 'bg-glow font-semibold text-night not-disabled:hover:brightness-105',
  secondary: 'border border-line bg-raised font-medium not-disabled:hover:border-muted/60',
  quiet: 'font-medium text-muted not-disabled:hover:bg-raised not-disabled:hover:text-ink',
  danger: 'bg-bad font-semibold text-night not-disabled:hover:brightness-105',
}

const SIZES = {
  regular: 'min-h-11 rounded-xl px-4 text-sm',
  large: 'min-h-14 rounded-2xl px-6 text-lg',
}

interface ButtonLook {
  tone?: keyof typeof TONES
  size?: keyof typeof SIZES
}

/** For a link that should look like a button. */
export function buttonClasses({ tone = 'secondary', size = 'regular' }: ButtonLook): string {
  return classNames(
    'inline-flex cursor-pointer touch-manipulation items-center justify-center gap-2 select-none',
    'transition not-disabled:active:scale-98 disabled:cursor-default disabled:opacity-40',
    TONES[tone],
    SIZES[size],
  )
}

export function Button({
  tone,
  size,
  className,
  ...props
}: ButtonLook & ComponentProps<'button'>): ReactElement {
  const classes = classNames(buttonClasses({ tone, size }), className)
  return <button type="button" className={classes} {...props} />
}
