import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Libsql from 'libsql'
import { button, questionCard, tab, test } from './support/desk-fixtures'
import { expect } from './support/fixtures'

const options = [
  { id: 'park', label: 'A park' },
  { id: 'baths', label: 'Baths' },
]

test('shows, exports, keeps and deletes results', async ({ table, answer, desk }) => {
  for (const [question, ...values] of [
    [{ kind: 'choice', options }, 'park', 'park', 'baths'],
    [{ kind: 'words' }, 'trees'],
    [{ kind: 'place' }, { u: 0.4, v: 0.6 }],
  ]) {
    await table.command('ask', {
      question: { id: question.kind, prompt: 'The quay?', ...question },
    })
    await answer(question.kind, ...values)
  }

  await tab(desk, 'Results').click()
  await expect(questionCard(desk)).toContainText(['2 votes', 'trees', 'Most popular spot'])
  await expect(button(desk, 'Delete')).toBeHidden()

  const saving = desk.waitForEvent('download')
  await button(desk, 'Totals').click()
  expect(readFileSync(await (await saving).path(), 'utf8')).toContain('"A park","votes",2')

  await desk.getByLabel('Keep results for').selectOption('30')
  await expect(desk.getByLabel('Keep results for')).toHaveValue('30')

  expect(await table.command('end')).toBe('')
  await desk.reload()
  await tab(desk, 'Results').click()
  await desk.getByRole('button', { name: /5 answers/ }).click()
  await button(desk, 'Delete').click()
  await expect(desk.getByRole('dialog')).toContainText('This deletes 5 answers')
  await button(desk, 'Delete for good').click()
  await expect(desk.getByRole('button', { name: /5 answers/ })).toBeHidden()
})

test('asks before a leap of the date costs results', async ({ kupol, table, answer, desk }) => {
  await table.command('ask', {
    question: { id: 'q', kind: 'choice', prompt: 'The quay?', options },
  })
  await answer('q', 'park')
  await table.command('end')
  const database = new Libsql(join(kupol.data, 'kupol.db'), { timeout: 30_000 })
  const decade = 3652 * 86_400_000
  database.exec(`
    UPDATE sessions SET started_at = started_at - ${decade}, ended_at = ended_at - ${decade}
    WHERE ended_at IS NOT NULL;
    INSERT INTO retention SELECT id, 30 FROM services;
    INSERT INTO sweeps SELECT service_id, max(ended_at) FROM sessions`)
  database.close()

  await tab(desk, 'Results').click()
  await expect(desk.getByText(/^Is today/)).toBeVisible()
  await expect(desk.getByRole('button', { name: /1 answer/ })).toBeVisible()
  await button(desk, 'The date is right').click()
  await button(desk, 'Delete for good').click()
  await expect(desk.getByRole('button', { name: /1 answer/ })).toBeHidden()
  await expect(desk.getByText(/^Is today/)).toBeHidden()
})
