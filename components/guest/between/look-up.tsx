import { ChevronsUp } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { ScreenHeading } from '@/components/ui/screen-heading'

/** Quiet on purpose: the show is overhead, and a hundred lit phones would wash it out. */
export function LookUp({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="flex flex-1 animate-rise flex-col items-center justify-center gap-3 py-4 text-center">
      <p className="mb-4 flex flex-col items-center gap-2 eyebrow text-glow/80 short:mb-0">
        <ChevronsUp className="size-9 animate-lift" strokeWidth={1.25} />
        {useStrings().waiting.lookUp}
      </p>
      <ScreenHeading className="text-3xl text-ink/85 short:text-2xl">{title}</ScreenHeading>
      {children}
    </div>
  )
}
