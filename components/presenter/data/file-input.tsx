import type { ReactElement, Ref } from 'react'

interface FileInputProps {
  ref: Ref<HTMLInputElement>
  onPick: (files: FileList) => void
}

/** Unseen. A button opens it with `click()`. */
export function FileInput({ ref, onPick }: FileInputProps): ReactElement {
  return (
    <input
      ref={ref}
      type="file"
      multiple
      hidden
      onChange={({ target }) => {
        if (target.files) onPick(target.files)
        // So that the same file can be picked again.
        target.value = ''
      }}
    />
  )
}
