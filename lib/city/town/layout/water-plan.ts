import type { Line } from '@/lib/city/geometry/line'
import type { Point } from '@/lib/city/geometry/point'
import type { Ring } from '@/lib/city/geometry/ring'

export const RIVER_NAME = 'Vindeån'

// prettier-ignore
export const RIVER: [x: number, y: number, width: number][] = [
  [-1300, 520, 40], [-1120, 540, 44], [-975, 430, 52], [-930, 240, 46], [-810, 85, 58],
  [-630, 90, 70], [-480, 75, 56], [-370, -20, 60], [-315, -165, 66], [-195, -280, 100],
  [-20, -325, 220], [150, -290, 175], [290, -205, 88], [430, -180, 84], [560, -240, 125],
  [690, -370, 200],
]

/** Where the current goes on from the river's mouth. */
// prettier-ignore
export const OUTFLOW: Line = [[850, -450], [1030, -540], [1195, -620]]

// prettier-ignore
export const ISLAND: Line = [
  [-165, -292], [-100, -345], [10, -374], [105, -350], [190, -268], [120, -262], [20, -266],
  [-80, -270], [-165, -292],
]

/** The coast: first the western docks, then the open shore, then the eastern basins. */
// prettier-ignore
export const BAY: Ring = [
  [560, -250], [540, -330], [556, -410], [440, -440], [452, -490], [568, -462], [590, -560],
  [478, -590], [490, -640], [602, -612], [618, -690], [600, -730], [570, -752], [548, -790],
  [552, -832], [530, -868], [490, -920], [1250, -920], [1250, -270], [1170, -262], [1120, -280],
  [1075, -292], [1050, -120], [985, -130], [1010, -302], [915, -316], [890, -144], [822, -154],
  [847, -326], [760, -338], [738, -190], [620, -200],
]

// prettier-ignore
export const SKERRIES: [x: number, y: number, radius: number][] = [
  [1060, -790, 74], [925, -850, 32], [1150, -705, 22],
]

export const LIGHTHOUSE: Point = [850, -600]
