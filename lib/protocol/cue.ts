import * as z from 'zod'
import { IglooRequest, isIglooType } from './igloo'
import { presentFieldsOf, TwinRequest } from './twin'

const kinds = [...TwinRequest.out.options, ...IglooRequest.options] as const

/** What a scene or a winning option sends: to the dome, or to the room around it. */
export const Cue = z.preprocess(presentFieldsOf(kinds), z.discriminatedUnion('type', kinds))
export type Cue = z.infer<typeof Cue>

export const isForRoom = (cue: Cue): cue is IglooRequest => isIglooType(cue.type)
export const isForDome = (cue: Cue): cue is TwinRequest => !isForRoom(cue)
