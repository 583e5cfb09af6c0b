<script setup>
import tracks from '~~/media/talk.en.srt'
</script>

<template>
  <video :src="'videos/tides.mp4'" controls>
    <track v-for="track in tracks" :key="track.src" v-bind="track" />
  </video>
</template>
