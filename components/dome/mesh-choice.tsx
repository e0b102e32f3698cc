import { useEffect, useState, type ReactElement } from 'react'
import type { Content } from '@/lib/render/content'

interface MeshChoiceProps {
  files: Content
  chosen: string | undefined
  onChoose: (mesh: string) => void
}

export function MeshChoice({ files, chosen, onChoose }: MeshChoiceProps): ReactElement {
  const [found, setFound] = useState<string[]>([])
  useEffect(() => void files.warpMeshes().then(setFound, () => setFound([])), [files])
  const meshes = [...new Set([...(chosen ? [chosen] : []), ...found])]

  return (
    <label className="grid grid-cols-[6rem_1fr] items-center gap-2">
      <span className="font-medium">Warp mesh</span>
      <select
        value={chosen ?? ''}
        onChange={({ target }) => onChoose(target.value)}
        className="h-9 min-w-0 cursor-pointer rounded-lg border border-line bg-night px-2"
      >
        {!chosen && meshes.length !== 1 && (
          <option value="">{meshes.length > 0 ? 'Choose one' : 'None in the data folder'}</option>
        )}
        {meshes.map((mesh) => (
          <option key={mesh}>{mesh}</option>
        ))}
      </select>
    </label>
  )
}
