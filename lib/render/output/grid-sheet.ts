import { Vector2, type WebGLRenderer } from 'three'
import { CardMesh } from '@/lib/render/overlay/card-mesh'
import type { Pen } from '@/lib/render/overlay/typeset'
import type { GridMarks } from '@/lib/render/views/alignment-grid'

const STROKES = {
  fine: { strokeStyle: '#ffffff80', width: 1 },
  bold: { strokeStyle: '#ffffff', width: 2 },
  guide: { strokeStyle: '#ffc46b', width: 2 },
}

/** Draws an alignment grid over the whole picture. */
export class GridSheet {
  private readonly mesh = new CardMesh()

  draw(renderer: WebGLRenderer, marks: GridMarks, pixels: Vector2): void {
    const paint = (pen: Pen): void => paintGrid(pen, marks, pixels)
    this.mesh.update({
      card: { data: [marks, pixels], width: pixels.x, height: pixels.y, paint },
      pixelsPerUnit: 1,
      toPicture: (across, down) => new Vector2(across * 2 - 1, 1 - down * 2),
    })
    this.mesh.draw(renderer, 1)
  }

  dispose(): void {
    this.mesh.dispose()
  }
}

function paintGrid(pen: Pen, { lines, labels }: GridMarks, pixels: Vector2): void {
  const unit = Math.max(1, Math.sqrt(pixels.x * pixels.y) / 1100)
  const onCanvas = ({ x, y }: Vector2): [number, number] => [
    ((x + 1) / 2) * pixels.x,
    ((1 - y) / 2) * pixels.y,
  ]

  pen.fillStyle = '#00000070'
  pen.fillRect(0, 0, pixels.x, pixels.y)
  for (const { points, weight } of lines) {
    pen.beginPath()
    for (const point of points) pen.lineTo(...onCanvas(point))
    pen.strokeStyle = STROKES[weight].strokeStyle
    pen.lineWidth = STROKES[weight].width * unit
    pen.stroke()
  }

  pen.font = `600 ${16 * unit}px "Inter Variable", sans-serif`
  Object.assign(pen, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' })
  Object.assign(pen, { fillStyle: '#ffffff', strokeStyle: '#000000', lineWidth: 7 * unit })
  for (const { at, text } of labels) {
    pen.strokeText(text, ...onCanvas(at))
    pen.fillText(text, ...onCanvas(at))
  }
}
