import { camera, image, ON_DOME, picture, say, through } from './cues'

const FIGURES = ['homes', 'green', 'sun']
/** The same for both last scenes, so that only the city changes between them. */
const OVER_THE_CITY = { u: 0.5, v: 0.56, span: 0.66, heading: -10, pitch: 34, dome: ON_DOME.slope }

/** The room looks at the city that it has made. */
export const EVENING = [
  {
    id: 'sun',
    title: say('Move the sun', 'Flytta solen'),
    duration: 25,
    text: say(
      'The sun follows the middle answer in the room. Can you move it together?',
      'Solen följer det mittersta svaret i rummet. Kan ni flytta den tillsammans?',
    ),
    notes: say(
      'Challenge the room to make it dawn, then noon, then night. Nobody can do it alone. Watch the shadows of what the room has built.',
      'Utmana publiken att göra det gryning, sedan middag och sedan natt. Ingen klarar det ensam. Följ skuggorna av det som publiken har byggt.',
    ),
    cues: picture({
      hour: 16.9,
      view: camera({ span: 0.52, heading: -10, pitch: 25, dome: ON_DOME.vista }),
    }),
    look: {
      at: 'built',
      question: 'moving-in',
      pitch: 25,
      margin: 1.3,
      seconds: 8,
      dome: { ...ON_DOME.vista, scale: 0.3 },
    },
    question: {
      id: 'sun',
      kind: 'scale',
      prompt: say('When is your city at its most beautiful?', 'När är er stad som vackrast?'),
      min: 5,
      max: 21,
      step: 0.25,
      minLabel: say('Dawn', 'Gryning'),
      maxLabel: say('Night', 'Natt'),
      drives: { target: 'sun' },
    },
  },
  {
    id: 'wish',
    title: say('A wish at sunset', 'En önskan i solnedgången'),
    duration: 35,
    text: say(
      'Children who start school now will run this city one day.',
      'Barnen som börjar skolan nu kommer en dag att styra den här staden.',
    ),
    notes: say(
      'Words wait for your approval before they reach the dome. Read the biggest ones aloud, and one small one that you like.',
      'Orden väntar på ditt godkännande innan de syns i domen. Läs upp de största, och ett litet som du tycker om.',
    ),
    cues: picture({
      hour: 17.7,
      view: camera({ span: 0.6, heading: -50, pitch: 19, dome: ON_DOME.vista }),
    }),
    look: through('river', { heading: -60, eye: 24 }),
    question: {
      id: 'wish',
      kind: 'words',
      prompt: say(
        'In one word: what should the city be in 2050?',
        'Med ett ord: hur ska staden vara år 2050?',
      ),
    },
  },
  {
    id: 'looking-back',
    title: say('The city you were given', 'Staden som ni fick'),
    duration: 15,
    needs: ['homes'],
    text: say(
      'This is how it was this morning. Do you remember?',
      'Så här såg den ut i morse. Minns du?',
    ),
    notes: say(
      'Everything that the room built sinks away. Let people look for their own place, and then go on to bring it all back.',
      'Allt som publiken har byggt sjunker undan. Låt alla leta upp sin plats, och gå sedan vidare så att det kommer tillbaka.',
    ),
    cues: picture({ hour: 16, view: camera(OVER_THE_CITY), before: true }),
    impacts: FIGURES,
  },
  {
    id: 'goodnight',
    title: say('The city you made', 'Staden som ni skapade'),
    duration: 35,
    text: say(
      'No other audience has made this city. Real cities are planned like this too, and they ask for your view. Send us a question.',
      'Ingen annan publik har skapat just den här staden. Riktiga städer planeras också så här, och de vill veta vad du tycker. Skicka en fråga till oss.',
    ),
    notes: say(
      'Read out what got better and what it cost. Then take guests’ questions: put the most upvoted on the dome. Results keeps this plan, and “New audience” under Guests starts afresh.',
      'Läs upp vad som blev bättre och vad det kostade. Ta sedan publikens frågor: visa den med flest röster i domen. Planen sparas under Results, och ”New audience” under Guests börjar om.',
    ),
    cues: picture({
      stack: [image('lights', { opacity: 0.5 })],
      hour: 17.85,
      view: camera({ ...OVER_THE_CITY, orbit: 1 }),
    }),
    impacts: FIGURES,
  },
]
