import { FileUp } from 'lucide-react'
import { use, useRef, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { AddFiles, DATA_FORMATS } from './data-drop'

/** For tablets, and for those who would not think of dropping a file. */
export function AddDataButton(): ReactElement {
  const add = use(AddFiles)
  const input = useRef<HTMLInputElement>(null)
  return (
    <div className="flex flex-col gap-2">
      <Button onClick={() => input.current?.click()}>
        <FileUp className="size-4" />
        Add your own data
      </Button>
      <p className="text-xs text-muted">{DATA_FORMATS} You can also drop them on this page.</p>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files) add(target.files)
          // So that the same file can be picked again.
          target.value = ''
        }}
      />
    </div>
  )
}
