import { createCanvas, ImageData, type Canvas, type SKRSContext2D } from '@napi-rs/canvas'
import { MAP_ASPECT, type MapFrame } from '@/lib/city/model/map-frame'
import type { Polyline } from '@/lib/geometry/line'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Polygon } from '@/lib/geometry/polygon'
import { Grid } from './grid'
import type { RgbaImage } from './picture'

export interface StrokeStyle {
  color: string
  width: number
  cap?: 'round' | 'butt'
  dash?: number[]
}

/** A canvas that covers the map and is drawn on in the map's metres. */
export class MapCanvas {
  readonly pixelM: number
  private readonly canvas: Canvas
  private readonly context: SKRSContext2D

  constructor(
    private readonly frame: MapFrame,
    width: number,
  ) {
    this.pixelM = frame.widthM / width
    this.canvas = createCanvas(width, Math.round(width / MAP_ASPECT))
    this.context = this.canvas.getContext('2d')
    this.context.scale(1 / this.pixelM, 1 / this.pixelM)
    this.context.translate(frame.widthM / 2, frame.heightM / 2)
    this.context.lineJoin = 'round'
  }

  cover(color: string): void {
    const { widthM, heightM } = this.frame
    this.context.fillStyle = color
    this.context.fillRect(-widthM, -heightM, widthM * 2, heightM * 2)
  }

  /** Fills polygons as one shape, so that no seam shows where they meet, and grows it by `grow`. */
  fill(polygons: readonly Polygon[], color: string, grow = 0): void {
    this.tracePolygons(polygons)
    this.context.fillStyle = color
    this.context.fill()
    if (grow > 0) this.strokePath({ color, width: grow * 2 })
  }

  outline(polygons: readonly Polygon[], pen: StrokeStyle): void {
    this.tracePolygons(polygons)
    this.strokePath(pen)
  }

  stroke(line: Polyline, pen: StrokeStyle): void {
    this.context.beginPath()
    this.trace(line)
    this.strokePath(pen)
  }

  dot([x, z]: PlanePoint, radius: number, color: string): void {
    this.context.beginPath()
    this.context.arc(x, z, radius, 0, Math.PI * 2)
    this.context.fillStyle = color
    this.context.fill()
  }

  /** Whatever `draw` draws is rubbed out instead. */
  erase(draw: () => void): void {
    this.context.globalCompositeOperation = 'destination-out'
    draw()
    this.context.globalCompositeOperation = 'source-over'
  }

  /** Stretches a picture over the map, or over as much of it as lies `within` some polygons. */
  paste({ data, width, height }: RgbaImage, within?: readonly Polygon[]): void {
    const source = createCanvas(width, height)
    source.getContext('2d').putImageData(new ImageData(data, width, height), 0, 0)
    const { widthM, heightM } = this.frame
    this.context.save()
    if (within) {
      this.tracePolygons(within)
      this.context.clip()
    }
    this.context.drawImage(source, -widthM / 2, -heightM / 2, widthM, heightM)
    this.context.restore()
  }

  toPicture(): RgbaImage {
    const { width, height } = this.canvas
    return { width, height, data: this.context.getImageData(0, 0, width, height).data }
  }

  /** How much of each pixel has been drawn on, from 0 to 1. */
  toMask(): Grid {
    const pixels = this.canvas.data()
    const mask = new Grid(this.frame, this.canvas.width)
    for (let cell = 0; cell < mask.values.length; cell++) {
      mask.values[cell] = (pixels[cell * 4 + 3] ?? 0) / 255
    }
    return mask
  }

  private tracePolygons(polygons: readonly Polygon[]): void {
    this.context.beginPath()
    for (const ring of polygons.flat()) {
      this.trace(ring)
      this.context.closePath()
    }
  }

  private trace(line: Polyline): void {
    line.forEach(([x, z], index) => {
      if (index === 0) this.context.moveTo(x, z)
      else this.context.lineTo(x, z)
    })
  }

  private strokePath({ color, width, cap = 'round', dash = [] }: StrokeStyle): void {
    this.context.strokeStyle = color
    this.context.lineWidth = width
    this.context.lineCap = cap
    this.context.setLineDash(dash)
    this.context.stroke()
  }
}
