<script>
  import tracks from '../media/talk.en.srt'
</script>

<video src="videos/tides.mp4" controls>
  {#each tracks as track}<track {...track} />{/each}
</video>
