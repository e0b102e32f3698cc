// The plain loop with Kupol's greeting, whose round trip is the least that joining can cost.
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'

const WELCOME = JSON.stringify({
  type: 'server_connect',
  message: 'Welcome! Please provide a token.',
})
const AUTHORIZED = JSON.stringify({ type: 'server_authorized', message: 'Authorized as guest' })

const server = new WebSocketServer({ host: '127.0.0.1', port: 0, backlog: 4096 })

server.on('listening', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})

server.on('connection', (socket) => {
  socket.once('message', () => socket.send(AUTHORIZED))
  socket.on('error', () => socket.terminate())
  socket.send(WELCOME)
})
