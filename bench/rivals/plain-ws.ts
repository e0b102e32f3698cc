// The simplest relay there is: a send loop for the host, and an echo for guests. It checks nothing.
import type { AddressInfo } from 'node:net'
import { WebSocketServer, type WebSocket } from 'ws'

const guests = new Set<WebSocket>()
const server = new WebSocketServer({ host: '127.0.0.1', port: 0, backlog: 4096 })

server.on('listening', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})

server.on('connection', (socket, { url }) => {
  if (url === '/host') {
    socket.on('message', (data) => {
      for (const guest of guests) guest.send(data, { binary: false })
    })
  } else {
    guests.add(socket)
    socket.on('message', (data) => socket.send(data, { binary: false }))
    socket.on('close', () => guests.delete(socket))
  }
  socket.on('error', () => socket.terminate())
  socket.send('ready')
})
