import { ChevronDown, File, FileUp, Folder, FolderUp } from 'lucide-react'
import { useRef, type ReactElement } from 'react'
import { FileInput } from '@/components/presenter/data/file-input'
import { counted, fileSize } from '@/components/presenter/format'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import type { CityOrder, FileRole, UploadedSource } from '@/lib/protocol/city-import'
import { pickedIn, type PickedFile } from './picked-files'

const ROLES: Record<FileRole, string> = {
  city: 'Map or elevation',
  photo: 'Aerial photo',
  population: 'Population grid',
  unused: 'Leave out',
}
/** A thousand loose map sheets are all alike. */
const MOST_SHOWN = 200

interface SourceListProps {
  sources: UploadedSource[]
  roles: CityOrder['roles']
  onChange: (roles: CityOrder['roles']) => void
}

export function SourceList({ sources, roles, onChange }: SourceListProps): ReactElement {
  return (
    <ul className="max-h-64 divide-y divide-line/70 overflow-y-auto rounded-2xl border border-line">
      {sources.slice(0, MOST_SHOWN).map(({ name, files, bytes }) => {
        const isFolder = name.endsWith('/')
        const Icon = isFolder ? Folder : File
        const role = (Object.hasOwn(roles, name) && roles[name]) || 'city'
        return (
          <li key={name} className="flex items-center gap-3 py-1.5 ps-4 pe-1.5 text-sm">
            <Icon className="size-4.5 shrink-0 text-muted" />
            <span
              className={classNames(
                'flex min-w-0 flex-1 flex-col items-start',
                role === 'unused' && 'text-muted line-through',
              )}
            >
              <bdi className="wrap-anywhere">{name}</bdi>
              <span className="text-xs text-muted">
                {fileSize(bytes)}
                {(isFolder || files > 1) && ` · ${counted(files, 'file')}`}
              </span>
            </span>
            <span className="relative flex shrink-0 items-center">
              <select
                aria-label={`What ${name} is`}
                value={role}
                onChange={({ target }) => onChange({ ...roles, [name]: target.value as FileRole })}
                className="h-11 cursor-pointer appearance-none rounded-xl bg-raised ps-3.5 pe-9"
              >
                {Object.entries(ROLES).map(([value, text]) => (
                  <option key={value} value={value}>
                    {text}
                  </option>
                ))}
              </select>
              <ChevronDown className="pointer-events-none absolute end-3 size-4 text-muted" />
            </span>
          </li>
        )
      })}
      {sources.length > MOST_SHOWN && (
        <li className="px-4 py-3 text-sm text-muted">and {sources.length - MOST_SHOWN} more</li>
      )}
    </ul>
  )
}

interface FilePickersProps {
  verb: 'Choose' | 'Add'
  onPick: (files: PickedFile[]) => void
}

/** For tablets, and for those who would not think of dropping a file. */
export function FilePickers({ verb, onPick }: FilePickersProps): ReactElement {
  const input = useRef<HTMLInputElement>(null)
  function open(isFolder: boolean): void {
    if (!input.current) return
    input.current.webkitdirectory = isFolder
    input.current.click()
  }
  const tone = verb === 'Add' ? 'quiet' : 'secondary'
  return (
    <div className="flex flex-wrap justify-center gap-1.5 *:px-3!">
      <Button tone={tone} onClick={() => open(false)}>
        <FileUp className="size-4" />
        {verb} files
      </Button>
      <Button tone={tone} onClick={() => open(true)}>
        <FolderUp className="size-4" />
        {verb} folder
      </Button>
      <FileInput ref={input} onPick={(files) => onPick(pickedIn(files))} />
    </div>
  )
}
