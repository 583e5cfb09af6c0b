test('a name with .metadata. in it counts, whatever the cues hold', async () => {
  const { sent, kinds } = await build({ 'a.metadata.vtt': vtt(['slide-1', 'slide-2']) })
  expect({ sent, kinds }).toEqual({ sent: [], kinds: ['a.metadata.vtt metadata'] })
})
