import { Search } from 'lucide-react'
import type { ReactElement } from 'react'

interface SearchFieldProps {
  label: string
  value: string
  onChange: (value: string) => void
}

export function SearchField({ label, value, onChange }: SearchFieldProps): ReactElement {
  return (
    <div className="relative flex min-w-0 grow items-center">
      <Search className="pointer-events-none absolute start-3.5 size-4 text-muted" />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        value={value}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        className="h-11 w-full rounded-xl border border-line bg-panel pr-3 pl-10 caret-glow -outline-offset-1 placeholder:text-sm placeholder:text-muted"
      />
    </div>
  )
}
