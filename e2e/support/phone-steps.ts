// What a guest does on a phone. Each step works in English and in Swedish, and each answering step
// returns once the phone says that the answer is counted.
import { expect } from '@playwright/test'

export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const heading = (page) => page.getByRole('heading', { level: 1 })
export const receipt = (phone) => phone.getByText(/is counted$|är räkna[dt]$/)
export const veil = (phone) => phone.locator('[data-veil]')
export const cityMap = (phone) => phone.getByRole('img', { name: /^(Map of|Karta över)/ })

const SEND = /^(Send|Skicka)$/

/** Opens the link and sends the name, without waiting to be let in. */
export async function knock(phone, origin, code, name = 'Ada') {
  await phone.goto(`${origin}/j/${code}`)
  await phone.getByLabel(/^(Name|Namn)$/).fill(name)
  await button(phone, /^(Join|Gå med)$/).click()
}

/** From here on the phone is woken whenever it has dimmed, as its owner would do. */
export async function join(phone, origin, code, name = 'Ada') {
  await keepAwake(phone)
  await knock(phone, origin, code, name)
  await expect(phone.getByText(/^(Connected|Ansluten)$/)).toBeVisible()
}

export function keepAwake(phone) {
  return phone.addLocatorHandler(veil(phone), () => phone.keyboard.press('Shift'))
}

/** Tells the scripts that a phone fetches after joining from those that its page names. */
export async function laterScripts(kupol) {
  const page = await (await fetch(`${kupol.loopback}/j/CODE`)).text()
  return ({ pathname }) => pathname.startsWith('/_next/static/chunks/') && !page.includes(pathname)
}

/** For a `choice` or a `quiz`. */
export async function choose(phone, ...labels) {
  for (const label of labels) await button(phone, label).click()
  await expect(receipt(phone)).toBeVisible()
}

/** Drags the slider from its middle to `share` of the way along, from 0 to 1. */
export async function slide(phone, share) {
  const track = phone.getByRole('slider').locator('..')
  await track.hover()
  const { x, y, width, height } = await track.boundingBox()
  await phone.mouse.down()
  await phone.mouse.move(x + height / 2 + share * (width - height), y + height / 2, { steps: 5 })
  await phone.mouse.up()
  await expect(receipt(phone)).toBeVisible()
}

/** Presses the map's window, which shows the whole map until it is zoomed. */
export async function pressMap(phone, { u, v }) {
  await cityMap(phone).hover()
  const { width, height } = await cityMap(phone).boundingBox()
  await cityMap(phone).click({ position: { x: u * width, y: v * height } })
}

export async function place(phone, point) {
  await pressMap(phone, point)
  await expect(receipt(phone)).toBeVisible()
}

/** Puts these labels at the top, in this order. */
export async function rank(phone, ...labels) {
  await button(phone, /^(Send this order|Skicka ordningen)$/).click()
  for (const label of labels.toReversed()) {
    const up = button(phone, `Move up: ${label}`).or(button(phone, `Flytta upp: ${label}`))
    const moves = await up.evaluate((element) => {
      const row = element.closest('li')
      return [...row.parentElement.children].indexOf(row)
    })
    for (let move = 0; move < moves; move++) await up.click()
  }
  await expect(receipt(phone)).toBeVisible()
}

/** Types and sends a `words` answer, without waiting for the verdict. */
export async function sendWords(phone, text) {
  await phone.getByLabel(/^(Your answer|Ditt svar)$/).fill(text)
  await button(phone, SEND).click()
}

export async function write(phone, text) {
  await sendWords(phone, text)
  await expect(receipt(phone)).toBeVisible()
}

export async function openPosts(phone) {
  await button(phone, /^(Ask|Fråga)$/).click()
}

/** Sends a question from the screen that `openPosts` opens, without waiting for the verdict. */
export async function sendPost(phone, text) {
  await phone.getByLabel(/^(Your question|Din fråga)$/).fill(text)
  await button(phone, SEND).click()
}
