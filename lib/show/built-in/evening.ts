import { camera, COLORS, image, layers, say, sun } from './cues'

/** The branches meet again, and the room says what it wants of a city. */
export const EVENING = [
  {
    id: 'heat',
    title: say('The afternoon heat', 'Eftermiddagens värme'),
    duration: 50,
    text: say(
      'Stone and asphalt store the sun’s heat, so a city is warmer than the land around it.',
      'Sten och asfalt lagrar solens värme, så en stad är varmare än landet runt omkring.',
    ),
    notes: say(
      'The last quiz, so the leaderboard after it is final. The range is from the US Environmental Protection Agency, and is for surfaces: the air cools far less.',
      'Sista quizfrågan, så topplistan efteråt är den slutliga. Siffrorna kommer från USA:s miljömyndighet EPA och gäller ytor: luften kyls mycket mindre.',
    ),
    cues: [layers(), sun(14.5), camera({ span: 0.4, heading: 20, pitch: 32 })],
    question: {
      id: 'heat',
      kind: 'quiz',
      prompt: say(
        'On a hot day, how much cooler can the ground be under a tree?',
        'Hur mycket svalare kan marken vara under ett träd en het dag?',
      ),
      options: [
        { id: 'two', label: '1–2 °C' },
        { id: 'five', label: '3–5 °C' },
        { id: 'twenty', label: '11–25 °C', cues: [layers(image('parks'))] },
      ],
      correct: 'twenty',
      explanation: say(
        'Trees give shade, and cool the air as water leaves their leaves.',
        'Träd ger skugga, och kyler luften när vatten avdunstar från bladen.',
      ),
    },
  },
  {
    id: 'moving-in',
    title: say('Moving in', 'Inflyttning'),
    duration: 60,
    text: say(
      'Imagine that you are looking for a home here. Pick a spot with your eyes, and see how it fares.',
      'Tänk dig att du söker en bostad här. Välj en plats med blicken, och se hur den klarar sig.',
    ),
    notes: say(
      'The room’s first choice goes on the city. Good transit and quiet streets are often at odds: ask who would swap one for the other.',
      'Publikens förstaval visas på staden. Bra kollektivtrafik och tysta gator går ofta inte ihop: fråga vem som skulle byta det ena mot det andra.',
    ),
    cues: [layers(), sun(16.4), camera({ span: 0.8, heading: 6, pitch: 50 })],
    question: {
      id: 'moving-in',
      kind: 'rank',
      prompt: say('What matters most where you live?', 'Vad är viktigast där du bor?'),
      options: [
        {
          id: 'transit',
          label: say('A short walk to transit', 'Nära till hållplatsen'),
          color: COLORS.blue,
          cues: [layers(image('transit'))],
        },
        {
          id: 'quiet',
          label: say('A quiet street', 'En tyst gata'),
          color: COLORS.pink,
          cues: [layers(image('noise'))],
        },
        {
          id: 'nature',
          label: say('Nature close by', 'Nära till naturen'),
          color: COLORS.green,
          cues: [layers(image('water'), image('parks'))],
        },
        {
          id: 'view',
          label: say('A view from high up', 'Utsikt högt uppifrån'),
          color: COLORS.amber,
          cues: [layers(image('heights'))],
        },
      ],
    },
  },
  {
    id: 'sun',
    title: say('Move the sun', 'Flytta solen'),
    duration: 50,
    text: say(
      'The sun follows the middle answer in the room. Can you move it together?',
      'Solen följer det mittersta svaret i rummet. Kan ni flytta den tillsammans?',
    ),
    notes: say(
      'Challenge the room to make it dawn, then noon, then night. Nobody can do it alone. Planners watch shadows like these to see whom a new tower would leave in the shade.',
      'Utmana publiken att göra det gryning, sedan middag och sedan natt. Ingen klarar det ensam. Planerare studerar sådana skuggor för att se vem ett nytt höghus skulle skugga.',
    ),
    cues: [layers(), sun(16.9), camera({ span: 0.52, heading: -10, pitch: 25 })],
    question: {
      id: 'sun',
      kind: 'scale',
      prompt: say('When is the city at its most beautiful?', 'När är staden som vackrast?'),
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
    duration: 55,
    text: say(
      'Children who start school now will run this city one day.',
      'Barnen som börjar skolan nu kommer en dag att styra den här staden.',
    ),
    notes: say(
      'Words wait for your approval before they reach the dome. Read the biggest ones aloud, and one small one that you like.',
      'Orden väntar på ditt godkännande innan de syns i domen. Läs upp de största, och ett litet som du tycker om.',
    ),
    cues: [layers(), sun(17.8), camera({ span: 0.6, heading: -50, pitch: 19 })],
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
    id: 'goodnight',
    title: say('Good night, planners', 'God natt, planerare'),
    duration: 40,
    text: say(
      'Real cities are planned like this too, and they ask for your view. Send us a question, and enjoy the lights.',
      'Riktiga städer planeras också så här, och de vill veta vad du tycker. Skicka en fråga till oss, och njut av ljusen.',
    ),
    notes: say(
      'Take guests’ questions over the night view: put the most upvoted on the dome. “New audience” under Guests signs the phones out and makes a new code.',
      'Ta publikens frågor över nattvyn: visa den med flest röster i domen. ”New audience” under Guests loggar ut telefonerna och skapar en ny kod.',
    ),
    cues: [
      layers(image('lights')),
      sun(18.7),
      camera({ span: 0.62, heading: -48, pitch: 21, orbit: 1 }),
    ],
  },
]
