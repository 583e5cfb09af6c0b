<script setup>
import videos from 'virtual:cuesmith/tracks'
</script>

<template>
  <div id="imported"><Player /></div>
  <video id="public">
    <track src="videos/tides.en.vtt" />
    <track src="videos/tides.fr.vtt" />
  </video>
  <video id="tagged"><track src="../media/talk.fr.srt" /></video>
  <pre id="list">{{ JSON.stringify(videos) }}</pre>
</template>
