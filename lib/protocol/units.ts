declare const unit: unique symbol
type Measured<Unit extends string> = number & { readonly [unit]: Unit }

export type Metres = Measured<'metres'>
export type Degrees = Measured<'degrees'>
export type Radians = Measured<'radians'>
/** A place along one side of the map: 0 at the west or north edge, 1 at the east or south. */
export type MapShare = Measured<'map share'>

export const metres = (value: number): Metres => value as Metres
export const degrees = (value: number): Degrees => value as Degrees
export const radians = (value: number): Radians => value as Radians
export const mapShare = (value: number): MapShare => value as MapShare

export const toRadians = (angle: Degrees): Radians => radians((angle * Math.PI) / 180)
export const toDegrees = (angle: Radians): Degrees => degrees((angle * 180) / Math.PI)
