// What a file says that Kupol has no use for, and why.
import { quote, type CalibrationNote } from '@/lib/projectors/source-file'
import type { Setting } from './setting'

const TRACKING = 'Kupol does not track heads or devices'
const ALONG_X = 'the eyes always lie along the room’s x'
const SHARING = 'a browser cannot share its picture that way'
const COLOUR = 'Kupol does not correct colours'

/** By key, or by the parent's key and its own. */
const REASONS = new Map([
  ['tracker', TRACKING],
  ['trackers', TRACKING],
  ['tracking', TRACKING],
  ['user.orientation', ALONG_X],
  ['users.orientation', ALONG_X],
  ['matrix', 'only a user’s position counts'],
  ['scene.offset', 'the show places the camera'],
  ['scene.scale', 'the show sets the scale'],
  ['overlay', 'Kupol draws no picture over a viewport'],
  ['spout', SHARING],
  ['ndi', SHARING],
  ['blitwindowid', 'a window cannot copy another'],
  ['copypreviouswindowtocurrentwindow', 'a window cannot copy another'],
  ['gamma', COLOUR],
  ['contrast', COLOUR],
  ['brightness', COLOUR],
  ['color', COLOUR],
  ['decodelut', COLOUR],
  ['correctlut', COLOUR],
  ['encodelut', COLOUR],
  ['distortionmap', 'only the geometry warp is used'],
  ['coordinateframe', 'only the frustum is used'],
])

/** They say how SGCT runs, and nothing of where the picture goes. */
const HOUSEKEEPING = new Set(
  `masteraddress port datatransferport externalcontrolport firmsync swaplock debug debuglog
  threadaffinity setthreadaffinity settings capture font pos id monitor border decorated floating
  resizable autoiconify hidemousecursor alwaysrender dbuffered doublebuffered takescreenshot noerror
  msaa numberofsamples fxaa alpha bufferbitdepth preferbgr draw2d tracked quality interpolation
  method background radius hint`.split(/\s+/),
)

/** They only describe the file. */
const REMARKS =
  /^(version|meta|generator|name|type|date|comment|description|\$schema|xmlns.*|xsi:.*)$/

/** Lists what nothing has read. `alsoRemarks` are a format's own keys that are not worth a word. */
export function ignoredIn(root: Setting, alsoRemarks: string[] = []): CalibrationNote[] {
  const notes: CalibrationNote[] = []
  const housekeeping = new Set<string>()
  for (const { setting, parent } of root.unread()) {
    const { key, name, place } = setting
    if (REMARKS.test(key) || alsoRemarks.includes(key)) continue
    const reason = REASONS.get(`${parent.key}.${key}`) ?? REASONS.get(key)
    if (!reason && HOUSEKEEPING.has(key)) {
      housekeeping.add(name)
    } else {
      const why = reason ?? `Kupol knows no such setting in ${quote(parent.name)}`
      notes.push({ ...place, message: `${quote(name)}: ${why}` })
    }
  }
  if (housekeeping.size > 0) {
    const message = `SGCT’s own settings: ${[...housekeeping].join(', ')}`
    notes.push({ file: root.place.file, message })
  }
  return notes
}
