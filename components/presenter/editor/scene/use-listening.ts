import { useEffect, useState } from 'react'
import { useForm } from '@/components/presenter/editor/form/form'
import { useMedia } from '@/components/presenter/media/use-media'
import type { DraftScene } from '@/lib/authoring/draft'
import { chooseNarration } from '@/lib/protocol/narration'
import { serverContent } from '@/lib/render/content'
import { DomeSound } from '@/lib/render/sound/dome-sound'
import { Speakers } from '@/lib/render/sound/speakers'

const LEAD_MS = 500
/** After the narration, long enough to hear the music come back up. */
const TAIL_MS = 4000
const MUSIC_ALONE_MS = 60_000
const MIX = { volume: 1, muted: false, effects: false, captions: true }

interface SceneListening {
  hasSound: boolean
  isOn: boolean
  caption: string
  problems: string[]
  toggle: () => void
}

/** Plays a scene's sound in this page, with the dome's own player, and follows the edits meanwhile. */
export function useListening({ narration, music }: DraftScene): SceneListening {
  const { presenter, language, languages } = useForm()
  const { listed } = useMedia()
  const [take, setTake] = useState<{ sound: DomeSound; speakers: Speakers; startsAt: number }>()
  const [caption, setCaption] = useState('')
  const [problems, setProblems] = useState<string[]>([])
  const secondsOf = (name: string): number | undefined => listed?.fileOf(name)?.seconds
  const chosen = chooseNarration(narration, { dome: language, show: languages }, secondsOf)
  const hasSound = Boolean(chosen ?? music)
  const lastsMs = chosen ? chosen.lengthMs + TAIL_MS : MUSIC_ALONE_MS
  if (take && !hasSound) setTake(undefined)

  useEffect(() => {
    if (!take) return
    const stop = take.sound.reportWith((status) => setProblems(status.problems))
    return () => {
      stop()
      take.speakers.close()
    }
  }, [take])

  useEffect(() => {
    if (!take) return
    const { sound, startsAt } = take
    const elapsedMs = performance.now() - startsAt
    sound.follow({
      blackout: false,
      question: null,
      sound: {
        ...MIX,
        narration: chosen ? { ...chosen, startsAt, elapsedMs } : null,
        music: music ? { ...music, elapsedMs: 0 } : null,
      },
    })
    const ending = setTimeout(() => setTake(undefined), lastsMs - elapsedMs)
    return () => clearTimeout(ending)
  })

  function toggle(): void {
    if (take) return setTake(undefined)
    // In the click itself, which is what lets a browser play.
    const speakers = new Speakers()
    speakers.switch(true)
    const clock = (): number => performance.now()
    const sound = new DomeSound(serverContent(presenter.token), speakers, clock, setCaption)
    setTake({ sound, speakers, startsAt: clock() + LEAD_MS })
  }

  return { hasSound, isOn: take !== undefined, caption, problems: take ? problems : [], toggle }
}
