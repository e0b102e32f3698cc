import { BUILDING_ATTRIBUTE, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'

/** three.js lowers the case of a glTF file's own attributes. */
export const BUILDING = BUILDING_ATTRIBUTE.toLowerCase()
export const PLACEMENT = PLACEMENT_ATTRIBUTE.toLowerCase()
/** In the city's own mesh, if it has them, a packed `Finish`. In what is drawn, a colour and a style. */
export const FINISH = '_finish'
