import { Vector2, WebGLRenderer } from 'three'
import type { MediaInfo } from '@/lib/protocol/media'
import { guessForm, type ShownMedia } from '@/lib/protocol/media-cue'
import { degrees } from '@/lib/protocol/units'
import { domeSurround } from '@/lib/render/views/dome-view'
import { openMedia, type OpenedMedia } from './media-file'
import { MediaPass } from './media-pass'

const PIXELS = new Vector2(704, 704)
const LEVEL_DOME = { view: 'dome', fov: degrees(180), tilt: degrees(0) } as const
const PICTURE_SIDE = 2048
/** Most films start in black, so one that plays from its start is shown this far in. */
const POSTER_SHARE = 0.1

/** A still of one file on a level 180° dome, on a canvas that is clear where the city would show. */
export class MasterPreview {
  private readonly renderer = new WebGLRenderer({ alpha: true, depth: false })
  private readonly pass = new MediaPass()
  private file?: OpenedMedia
  private media?: ShownMedia

  /** It lasts until the signal, and resolves to nothing if that comes first. */
  static async open(info: MediaInfo, signal: AbortSignal): Promise<MasterPreview | undefined> {
    if (signal.aborted) return undefined
    const preview = new MasterPreview()
    const { renderer } = preview
    signal.addEventListener('abort', () => preview.dispose())
    renderer.setSize(PIXELS.x, PIXELS.y, false)
    const largestSide = info.kind === 'film' ? renderer.capabilities.maxTextureSize : PICTURE_SIDE
    const file = await openMedia(info, { largestSide, onChange: () => preview.draw() })
    if (signal.aborted) return void file.dispose()
    preview.file = file
    return preview
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement
  }

  show(media: ShownMedia): void {
    const film = this.file?.film
    film?.play({ ...media, paused: true, seek: media.seek || film.seconds * POSTER_SHARE }, 0, 0)
    this.media = media
    this.draw()
  }

  private draw(): void {
    const { file, media } = this
    if (!file || !media) return
    const form = media.form ?? guessForm(file.width, file.height)
    const { safeArea } = domeSurround(LEVEL_DOME, PIXELS)
    const layers = media.opacity > 0 ? [{ file, media, form, weight: media.opacity }] : []
    this.renderer.clear()
    this.pass.draw(this.renderer, layers, { ...LEVEL_DOME, pixels: PIXELS, safeArea })
  }

  private dispose(): void {
    for (const part of [this.file, this.pass, this.renderer]) part?.dispose()
    this.file = undefined
    // A page may hold only so many contexts, and waits long to collect them.
    this.renderer.forceContextLoss()
  }
}
