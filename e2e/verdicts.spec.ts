import { expect } from './support/fixtures'
import { expectUsable, HARBOUR, test } from './support/phone-fixtures'
import * as guest from './support/phone-steps'

test('a phone is told of a tie, of shares that add up, and nothing of a quiz that it missed', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  const options = ['Tram', 'Ferry', 'Bike', 'Walk'].map((label) => ({ id: label, label }))
  const voters = await Promise.all(Array.from({ length: 8 }, () => kupol.guest(code)))
  async function hold(question, answers, closing) {
    await presenter.command('ask', { question })
    for (const [at, value] of answers.entries()) await voters[at].answer(question.id, value)
    await presenter.command('close', closing)
  }
  const bars = phone.getByRole('main').getByRole('listitem')

  await hold(
    {
      id: 'quiz',
      kind: 'quiz',
      prompt: 'Which is quickest?',
      options,
      correct: 'Bike',
      seconds: 600,
    },
    ['Bike', 'Tram', 'Ferry'],
  )
  await guest.join(phone, kupol.url, code, 'Ada')
  await expect(guest.heading(phone)).toHaveText('You joined after this question')
  await expect(phone.getByRole('term')).toHaveCount(0)
  await expect(bars.filter({ hasText: 'Tram' })).toHaveText('Tram 1 answer')

  await hold(HARBOUR, ['park', 'homes'], { tieBreak: 'homes' })
  await expect(guest.heading(phone)).toHaveText('It’s a tie')
  await expect(phone.getByText(/The presenter chose .Homes/u)).toBeVisible()
  await expectUsable(phone)

  await hold({ ...HARBOUR, id: 'travel', options }, [
    'Tram',
    'Tram',
    'Tram',
    'Ferry',
    'Ferry',
    'Ferry',
    'Bike',
    'Walk',
  ])
  await expect(bars).toHaveText(['Tram 38%', 'Ferry 38%', 'Bike 12%', 'Walk 12%'])
  await expect(phone.getByText(/chose|goes ahead/)).toHaveCount(0)
})
