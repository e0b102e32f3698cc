import { errorMessage } from '@/lib/protocol/problem'
import type { WarpMesh } from '@/lib/protocol/warp-mesh'
import type { Content } from './content'

/** Neither is there while it loads. */
export interface LoadedWarp {
  mesh?: WarpMesh
  problem?: string
}

/** Keeps the mirror view's mesh, which an operator can change at any time. */
export class WarpLoader {
  loaded: LoadedWarp = {}
  private wanted?: Promise<LoadedWarp>

  constructor(
    private readonly content: Content,
    private readonly onLoaded: () => void,
  ) {}

  /** With no name, it takes the data folder's only mesh. */
  load(name: string | undefined): void {
    const wanted = this.fetch(name).catch((error: unknown) => ({ problem: errorMessage(error) }))
    this.wanted = wanted
    void wanted.then((loaded) => {
      if (this.wanted !== wanted) return
      this.loaded = loaded
      this.onLoaded()
    })
  }

  private async fetch(name: string | undefined): Promise<LoadedWarp> {
    const [only, another] = name === undefined ? await this.content.warpMeshes() : [name]
    if (!only) return { problem: 'Put the mirror’s mesh, a .data file, in Kupol’s data folder.' }
    if (another) return { problem: 'The data folder has several. Choose one in the panel.' }
    return { mesh: await this.content.warpMesh(only) }
  }
}
