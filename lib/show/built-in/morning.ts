import { compassRose } from './compass-rose'
import { camera, COLORS, image, layers, ON_DOME, picture, say, through } from './cues'

const COMPASS = {
  type: 'base64',
  id: 'compass',
  base64: compassRose(),
  emission: 1.3,
  geometry: { scale: 0.42 },
}

/** The room meets the city, learns to vote, and chooses the day's project. */
export const MORNING = [
  {
    id: 'welcome',
    title: say('Welcome', 'Välkommen'),
    lobby: true,
    duration: 30,
    text: say(
      'Today you are the city’s planners. Keep this page open: your first decision is coming up.',
      'I dag är ni stadens planerare. Låt sidan vara öppen: snart kommer ert första beslut.',
    ),
    notes: say(
      'Ask everyone to scan the code and give a name. Latecomers can join at any point. For the next ten minutes, from dawn to night, the room changes this city, and sees what follows.',
      'Be alla skanna koden och skriva ett namn. Den som kommer sent kan gå med när som helst. I tio minuter, från gryning till natt, ändrar publiken i staden och ser vad som händer.',
    ),
    cues: picture({
      // Any later, and a town under a hill is in its shade.
      hour: 16,
      view: camera({ span: 0.68, heading: 24, pitch: 27, dome: ON_DOME.skyline }),
    }),
  },
  {
    id: 'dawn',
    title: say('Dawn over your city', 'Gryning över er stad'),
    duration: 20,
    impacts: ['homes'],
    text: say(
      'Every street and roof is drawn from map data, and the sun rises where it really would. Look up and find north.',
      'Varje gata och tak är ritat från kartdata, och solen går upp där den gör i verkligheten. Titta upp och hitta norr.',
    ),
    notes: say(
      'Let people get their bearings: the amber point is north. Point out the water, the parks and the tallest buildings. A model like this is called a digital twin, and planners use one to try ideas before anything is built. Every figure today is an estimate, computed from the map.',
      'Låt publiken orientera sig: den gula spetsen pekar mot norr. Visa vattnet, parkerna och de högsta husen. En sådan här modell kallas digital tvilling, och planerare provar idéer i den innan något byggs. Alla siffror i dag är uppskattningar, beräknade ur kartan.',
    ),
    legend: {
      title: say('Compass', 'Kompass'),
      kind: 'swatches',
      stops: [{ color: COLORS.amber, label: say('North', 'Norr') }],
    },
    cues: picture({
      stack: [COMPASS],
      hour: 7.1,
      view: camera({
        u: 0.5,
        v: 0.5,
        span: 0.85,
        heading: 40,
        pitch: 30,
        orbit: -1,
        dome: ON_DOME.slope,
      }),
    }),
  },
  {
    id: 'first-look',
    title: say('What the map knows', 'Det kartan vet'),
    duration: 30,
    text: say(
      'A city has more layers than the eye can see. Each vote makes yours a little brighter.',
      'En stad har fler lager än ögat ser. Varje röst gör ditt lager lite tydligare.',
    ),
    notes: say(
      'An easy first vote: tell people to look up, because the city changes as they tap. They may change their minds. Close it when the bars stop moving.',
      'En lätt första omröstning: be alla titta upp, för staden ändras medan de trycker. Det går bra att ändra sig. Stäng när staplarna står still.',
    ),
    cues: picture({
      hour: 8.5,
      view: camera({ span: 0.72, heading: -8, pitch: 44, dome: ON_DOME.slope }),
    }),
    question: {
      id: 'first-look',
      kind: 'choice',
      fade: true,
      prompt: say('What should we reveal first?', 'Vad ska vi visa först?'),
      options: [
        {
          id: 'parks',
          label: say('Parks and trees', 'Parker och träd'),
          color: COLORS.green,
          cues: [layers(image('parks'))],
        },
        {
          id: 'water',
          label: say('Rivers and water', 'Vattnet'),
          color: COLORS.blue,
          cues: [layers(image('water'))],
        },
        {
          id: 'heights',
          label: say('How tall it is', 'Husens höjd'),
          color: COLORS.amber,
          cues: [
            layers(image('heights')),
            camera({ span: 0.72, heading: -24, pitch: 30, dome: ON_DOME.slope }),
          ],
        },
      ],
    },
  },
  {
    id: 'street',
    title: say('Down in the street', 'Nere på gatan'),
    duration: 35,
    needs: ['walk'],
    text: say(
      'A plan is drawn from above, but it is lived in down here. Look up, and look around you.',
      'En plan ritas uppifrån, men det är här nere vi lever i den. Titta upp, och se dig omkring.',
    ),
    notes: say(
      'Say nothing while the camera comes down. Then ask who knows this street, and how much of it belongs to people on foot. To visit another, pick Walk there under Camera and touch the map.',
      'Var tyst medan kameran går ned. Fråga sedan vem som känner igen gatan, och hur mycket av den som tillhör de gående. Vill du besöka en annan väljer du Walk there under Camera och trycker på kartan.',
    ),
    cues: picture({
      // Only a high sun reaches the ground between tall fronts.
      hour: 11.3,
      view: camera({ span: 0.2, heading: -20, pitch: 30, dome: ON_DOME.slope }),
    }),
    look: through('street', { heading: 0 }),
  },
  {
    id: 'rush-hour',
    title: say('Rush hour', 'Rusningstid'),
    duration: 35,
    impacts: ['noise'],
    text: say(
      'The morning traffic is loud. This is an estimate of where it is heard, from the kinds of road and what stands in the way.',
      'Morgontrafiken hörs. Det här är en uppskattning av var, utifrån vägarnas typ och vad som står i vägen.',
    ),
    notes: say(
      'A quiz: quick right answers earn the most. The map is an estimate, not a measurement. After the answer, point at the quiet courtyards: a row of houses does more against noise than halving the traffic.',
      'En quizfråga: snabba rätta svar ger mest poäng. Kartan är en uppskattning, inte en mätning. Visa de tysta innergårdarna efter svaret: en husrad gör mer mot buller än halverad trafik.',
    ),
    cues: picture({
      stack: [image('noise', { opacity: 0.9 })],
      hour: 9,
      view: camera({ span: 0.55, heading: -20, pitch: 48, dome: ON_DOME.slope }),
    }),
    question: {
      id: 'rush-hour',
      kind: 'quiz',
      prompt: say(
        'Half the cars stay at home. How much quieter is the street?',
        'Hälften av bilarna stannar hemma. Hur mycket tystare blir gatan?',
      ),
      options: [
        { id: 'thirty', label: say('30 decibels', '30 decibel') },
        { id: 'ten', label: say('10 decibels', '10 decibel') },
        { id: 'three', label: say('3 decibels', '3 decibel') },
      ],
      correct: 'three',
      explanation: say(
        'You would barely notice. To sound half as loud, nine cars in ten must go.',
        'Det märks knappt. För att det ska låta hälften så starkt måste nio bilar av tio bort.',
      ),
    },
  },
  {
    id: 'crossroads',
    title: say('Money for one project', 'Pengar till ett projekt'),
    duration: 30,
    // A city with no terrain has no cloudburst to choose, and so goes on to the other project.
    needs: ['flood'],
    next: 'walk',
    text: say(
      'The city can afford one big project this year. What you choose decides where the story goes.',
      'Staden har råd med ett stort projekt i år. Ert val avgör hur berättelsen fortsätter.',
    ),
    notes: say(
      'The story branches here, and the votes are hidden until you reveal them. Ask one person to argue for each side before you close.',
      'Här delar sig berättelsen, och rösterna är dolda tills du visar dem. Låt någon tala för varje sida innan du stänger.',
    ),
    cues: picture({
      hour: 11.3,
      view: camera({ span: 0.45, heading: 15, pitch: 24, dome: ON_DOME.vista }),
    }),
    look: through('towers', { heading: 0 }),
    question: {
      id: 'crossroads',
      kind: 'choice',
      hidden: true,
      prompt: say('What should the city spend its money on?', 'Vad ska staden lägga pengarna på?'),
      options: [
        {
          id: 'rain',
          label: say('Getting ready for cloudbursts', 'Att klara skyfall'),
          color: COLORS.blue,
          next: 'cloudburst',
          cues: [layers(image('water'))],
        },
        {
          id: 'transit',
          label: say('Living without a car', 'Att kunna leva utan bil'),
          color: COLORS.amber,
          next: 'walk',
          cues: [layers(image('transit', { opacity: 0.3 }))],
        },
      ],
    },
  },
]
